"""`fix` and `collect`, with their results."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ._arguments import AnyPath, Options, arguments
from ._errors import UsageError
from ._process import run
from ._results import Finding, Judged, Package

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """A path that is replaced wherever its file holds it. It is a guess unless it is `sure`."""

    file: str
    line: int = 0
    column: int = 0
    site: str = ""
    old: str
    new: str
    reason: str
    sure: bool
    obstacle: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class FixReport(Judged):
    """The result of `fix`. `package` is the audit with the changes made, whether or not they are `written`."""

    schema_version: int
    written: bool
    changes: tuple[Change, ...]
    skipped: tuple[Change, ...]
    needs_seal: bool
    package: Package


@dataclass(frozen=True, slots=True, kw_only=True)
class CollectedFile:
    """A file of a collected package, and the absolute path that it was taken from."""

    path: str
    source: str
    size: int


@dataclass(frozen=True, slots=True, kw_only=True)
class CollectReport(Judged):
    """The result of `collect`. Unless it passes, nothing was written and `obstacles` says why."""

    schema_version: int
    to: str
    dry_run: bool
    obstacles: tuple[Finding, ...]
    from_: str
    files: tuple[CollectedFile, ...]
    changes: tuple[Change, ...]
    findings: tuple[Finding, ...]
    ignored: Mapping[str, int] = field(default_factory=dict, hash=False)


def fix(
    path: AnyPath,
    *,
    write: bool = False,
    guess: bool = False,
    map: Mapping[str, AnyPath] | None = None,
    **options: "Unpack[Options]",
) -> FixReport:
    """List the paths of a folder that can be mended, and with `write` mend them. `map` holds new prefixes by old."""
    return run(FixReport, "fix", [*_prefixes(map), *arguments([path], options, {"write": write, "guess": guess})])


def collect(
    root: AnyPath,
    *more: AnyPath,
    to: AnyPath,
    guess: bool = False,
    map: Mapping[str, AnyPath] | None = None,
    search_paths: AnyPath | Iterable[AnyPath] = (),
    allow: str | Iterable[str] = (),
    download: str | Iterable[str] = (),
    dry_run: bool = False,
    **options: "Unpack[Options]",
) -> CollectReport:
    """Gather all that the roots need, from anywhere on disk, into the new folder or usdz `to`."""
    lists = [*_prefixes(map), *_repeated("--search-path", search_paths), *_repeated("--allow", allow)]
    lists += _repeated("--download", download)
    own = {"to": to, "guess": guess, "dry_run": dry_run}
    return run(CollectReport, "collect", [*lists, *arguments([root, *more], options, own)])


def _prefixes(mapping: Mapping[str, AnyPath] | None) -> Iterator[str]:
    for old, new in (mapping or {}).items():
        if "=" in old:
            raise UsageError(f"a prefix to replace cannot hold '=', as {old!r} does")
        yield f"--map={old}={os.fsdecode(new)}"


def _repeated(flag: str, values: AnyPath | Iterable[AnyPath]) -> list[str]:
    each = [values] if isinstance(values, str | bytes | os.PathLike) else values
    return [f"{flag}={os.fsdecode(value)}" for value in each]

"""The results, field for field as in the JSON. A default stands for a field that the JSON leaves out when empty."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NoReturn

Verdict = Literal["pass", "fail", "incomplete"]
Status = Literal["root", "reachable", "companion", "unknown", "unreachable"]
Caution = Literal["meant", "shadowed", "named", "derived", "manifest", "expected"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Judged:
    verdict: Verdict

    def __bool__(self) -> NoReturn:
        # Otherwise `if check(path):` would pass every package.
        raise TypeError(f'a {type(self).__name__} is neither true nor false: compare its verdict with "pass"')


@dataclass(frozen=True, slots=True, kw_only=True)
class File:
    """A content file, relative to the package. An entry of a usdz is spelled a.usdz[b.png], and has `archive`.

    An unreachable file has a `caution` if something in the package could mean it: do not delete it. A companion
    is an `extra` if only the package's own list vouches for it.
    """

    path: str
    size: int
    status: Status
    archive: str = ""
    reason: str = ""
    caution: Caution | None = None
    extra: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Fix:
    """What to write in place of a faulty path. It is a guess unless it is `sure`."""

    path: str
    sure: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """One fault, or one thing worth knowing. `line` and `column` count from 1, and are 0 where there are none."""

    rule: str
    spec: str
    severity: Literal["error", "warning", "note"]
    file: str
    line: int = 0
    column: int = 0
    site: str = ""
    target: str = ""
    message: str
    hint: str
    count: int = 1
    fix: Fix | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Edge:
    """The file `from_` names the file `to`, spelling it `path`."""

    from_: str
    to: str
    kind: str
    path: str = ""
    site: str = ""
    line: int = 0
    column: int = 0
    maybe: bool = False
    missing: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Roots:
    """The files that the walk started from, and how they were chosen.

    Of several inferred roots, `shares` gives for each entry how many files no other reaches.
    """

    source: Literal["given", "declared", "discovered", "inferred"]
    entries: tuple[str, ...]
    shares: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Package(Judged):
    """The report on one package. Its paths are relative to the folder `base`, which is empty for a zip.

    With `strays`, it is no package, but the report on what a catalogue holds outside any.
    """

    path: str
    base: str = ""
    kind: str
    strays: bool = False
    id: str
    version: str = ""
    roots: Roots
    files: tuple[File, ...]
    findings: tuple[Finding, ...]
    ignored: Mapping[str, int] = field(default_factory=dict, hash=False)
    hashes_skipped: bool = False
    config: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Report(Judged):
    """The result of `check` or `audit`. Its verdict is the worst of the packages'."""

    schema_version: int
    packages: tuple[Package, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class RootShare:
    """A root, and how many files no other root reaches, itself included."""

    path: str
    files: int


@dataclass(frozen=True, slots=True, kw_only=True)
class RootsReport(Judged):
    """The result of `roots`. It passes if there is a roots file to give, whose text is `document`."""

    schema_version: int
    format_version: str
    entries: tuple[str, ...]
    roots: tuple[RootShare, ...]
    unreachable: tuple[File, ...]
    document: str
    written: bool
    findings: tuple[Finding, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Written:
    """A manifest that `seal` wrote, or in a dry run would write."""

    path: str
    size: int
    replaced: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class SealReport(Judged):
    """The result of `seal`. If `sealed` is false, nothing was written and `package.findings` says why."""

    schema_version: int
    sealed: bool
    dry_run: bool
    id: str
    license: str
    content_hash: str
    package_hash: str
    written: tuple[Written, ...]
    zip: str = ""
    warnings: tuple[str, ...]
    package: Package


@dataclass(frozen=True, slots=True, kw_only=True)
class PruneReport(Judged):
    """The result of `prune`. It passes once the copy is made. `kept` is the files that a caution kept in it."""

    schema_version: int
    to: str
    copied: int
    copied_bytes: int
    left: tuple[File, ...]
    left_bytes: int
    kept: tuple[File, ...]
    kept_bytes: int
    needs_seal: bool
    package: Package


@dataclass(frozen=True, slots=True, kw_only=True)
class Dependencies(Judged):
    """The result of `deps`. It passes if every path resolved, so that `files` is whole."""

    schema_version: int
    path: str
    roots: Roots
    files: tuple[File, ...]
    edges: tuple[Edge, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Explanation(Judged):
    """The result of `why`. It passes if the file is needed; `chain` is a shortest way to it from a root."""

    schema_version: int
    path: str
    file: str
    status: Status
    reason: str
    chain: tuple[Edge, ...]

"""`pull`, and its result."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._arguments import AnyPath, Options, arguments
from ._process import run
from ._results import Finding, Judged

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, slots=True, kw_only=True)
class PulledFile:
    """A file that has arrived. `downloaded` counts this run's bytes, and without `verified` only its size is proven."""

    path: str
    size: int
    downloaded: int
    verified: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class PullReport(Judged):
    """The result of `pull`. After "incomplete", another call goes on where this one stopped."""

    schema_version: int
    path: str
    to: str
    files: tuple[PulledFile, ...]
    findings: tuple[Finding, ...]


def pull(url: str, to: AnyPath, **options: "Unpack[Options]") -> PullReport:
    """Download a package into the folder `to`, unchanged and verified. With `roots`, take only what those need."""
    return run(PullReport, "pull", arguments([url], options, {"to": to}))

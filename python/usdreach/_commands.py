"""One function for each command."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._arguments import AnyPath, Options, arguments
from ._process import run
from ._results import Dependencies, Explanation, PruneReport, Report, RootsReport, SealReport

if TYPE_CHECKING:
    from typing_extensions import Unpack


def check(
    path: AnyPath,
    *more: AnyPath,
    no_hash: bool = False,
    engine: str | None = None,
    sha256: str | None = None,
    registry: AnyPath | None = None,
    **options: Unpack[Options],
) -> Report:
    """Judge finished packages: manifests, hashes, BOM and reachability.

    Each path is a package as a folder or zip, its definition file, a Luma registry, or a folder of many packages.
    """
    own = {"no_hash": no_hash, "engine": engine, "sha256": sha256, "registry": registry}
    return run(Report, "check", arguments([path, *more], options, own))


def audit(path: AnyPath, *more: AnyPath, **options: Unpack[Options]) -> Report:
    """Look at working folders, zips or single layers before publishing. No manifest is required or judged."""
    return run(Report, "audit", arguments([path, *more], options, {}))


def roots(path: AnyPath, *, write: bool = False, force: bool = False, **options: Unpack[Options]) -> RootsReport:
    """Work out the roots file that a folder needs. `write` stores it, and `force` lets it replace another."""
    return run(RootsReport, "roots", arguments([path], options, {"write": write, "force": force}))


def seal(
    path: AnyPath,
    *,
    id: str | None = None,
    license: str | None = None,
    description: str | None = None,
    zip: AnyPath | None = None,
    force: bool = False,
    dry_run: bool = False,
    **options: Unpack[Options],
) -> SealReport:
    """Audit a folder and, if that passes, write its roots file, BOM and definition with all hashes.

    `id`, `license` and `description` default to those of the definition that is there.
    """
    own = {"id": id, "license": license, "description": description, "zip": zip, "force": force, "dry_run": dry_run}
    return run(SealReport, "seal", arguments([path], options, own))


def prune(path: AnyPath, to: AnyPath, *, force: bool = False, **options: Unpack[Options]) -> PruneReport:
    """Copy a folder to the new folder `to`, without its unreachable files. Only `force` drops one with a caution."""
    return run(PruneReport, "prune", arguments([path], options, {"to": to, "force": force}))


def deps(
    path: AnyPath, *, selected: bool = False, variants: Mapping[str, str] | None = None, **options: Unpack[Options]
) -> Dependencies:
    """List what a folder, a zip or one layer needs, roots included, and which file names which.

    `selected` lists only what the authored variant selections load. `variants` implies it, and overrides some.
    """
    return run(Dependencies, "deps", arguments([path], options, {"selected": selected, "variants": variants}))


def why(path: AnyPath, file: AnyPath, **options: Unpack[Options]) -> Explanation:
    """Find the chain from a root to `file`, which is relative to the package, or say why there is none."""
    return run(Explanation, "why", arguments([path, file], options, {}))

"""Tells whether a USD asset package is whole.

Each function runs the command of its name and returns that command's JSON as frozen dataclasses.
A package that fails is a result: compare its `verdict` with "pass". Bad arguments raise `UsageError`.
"""

from ._commands import audit, check, deps, prune, roots, seal, why
from ._errors import Error, UsageError
from ._mending import Change, CollectedFile, CollectReport, FixReport, collect, fix
from ._pull import PulledFile, PullReport, pull
from ._results import (
    Dependencies,
    Edge,
    Explanation,
    File,
    Finding,
    Fix,
    Package,
    PruneReport,
    Report,
    Roots,
    RootShare,
    RootsReport,
    SealReport,
    Written,
)

__all__ = [
    "Change",
    "CollectReport",
    "CollectedFile",
    "Dependencies",
    "Edge",
    "Error",
    "Explanation",
    "File",
    "Finding",
    "Fix",
    "FixReport",
    "Package",
    "PruneReport",
    "PullReport",
    "PulledFile",
    "Report",
    "RootShare",
    "Roots",
    "RootsReport",
    "SealReport",
    "UsageError",
    "Written",
    "audit",
    "check",
    "collect",
    "deps",
    "fix",
    "prune",
    "pull",
    "roots",
    "seal",
    "why",
]

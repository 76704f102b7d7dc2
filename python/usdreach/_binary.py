"""Finds the binary that was installed with this package."""

import os
from collections.abc import Iterator
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

from ._errors import Error

NAME = "usdreach.exe" if os.name == "nt" else "usdreach"


@cache
def find_binary() -> Path:
    """PATH is not searched: it may lack this environment, or lead to another version."""
    for candidate in _candidates():
        if candidate.is_file():
            return candidate.resolve()
    raise Error(f"the {NAME} binary is missing from this installation; install the usdreach package again")


def _candidates() -> Iterator[Path]:
    # `pip install --target` moves the scripts beside the package, and leaves their record wrong.
    for scripts in ("bin", "Scripts"):
        yield Path(__file__).parents[1] / scripts / NAME
    for installed in distributions(name="usdreach"):
        yield from (Path(file.locate()) for file in installed.files or () if file.name == NAME)
        return

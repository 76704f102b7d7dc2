"""Spells keyword arguments as the command line's flags."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypedDict

from ._errors import UsageError

AnyPath = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class Options(TypedDict, total=False):
    """What every function takes. One value may stand for a list of one."""

    roots: AnyPath | Iterable[AnyPath]
    variables: Mapping[str, str | int | bool]
    keep: str | Iterable[str]
    runtime_modules: str | Iterable[str]
    profile: str | Iterable[str]
    ignore: str | Iterable[str]
    strict: bool
    follow_symlinks: bool
    read_all: bool
    jobs: int
    config: AnyPath | None
    no_config: bool


LIST_FLAGS = {
    "roots": "--root",
    "keep": "--keep",
    "runtime_modules": "--runtime-module",
    "profile": "--profile",
    "ignore": "--ignore",
}


def arguments(operands: Iterable[AnyPath], options: Options, own: Mapping[str, object]) -> list[str]:
    """Values are joined to their flags and operands follow `--`, so that none can pass for a flag."""
    if unknown := sorted(options.keys() - Options.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    flags = [flag for name, value in {**options, **own}.items() if value is not None for flag in _flags(name, value)]
    return [*flags, "--", *map(os.fsdecode, operands)]


def _flags(name: str, value: Any) -> Iterator[str]:
    if name == "variables":
        yield from (f"--var={_assignment(*pair)}" for pair in value.items())
    elif name == "variants":
        yield from (f"--variant={_assignment(*pair)}" for pair in value.items())
    elif name in LIST_FLAGS:
        values = [value] if isinstance(value, str | bytes | os.PathLike) else value
        yield from (f"{LIST_FLAGS[name]}={os.fsdecode(each)}" for each in values)
    else:
        yield f"--{name.replace('_', '-')}={_text(value)}"


def _assignment(name: str, value: str | int | bool) -> str:
    if "=" in name:
        raise UsageError(f"the name of a variable or variant set cannot hold '=', as {name!r} does")
    return f"{name}={_text(value)}"


def _text(value: AnyPath | int | bool) -> str:
    return str(value).lower() if isinstance(value, int) else os.fsdecode(value)

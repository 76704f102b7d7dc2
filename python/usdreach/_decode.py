"""Turns parsed JSON into the result classes."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from types import UnionType
from typing import Any, get_args, get_origin


def decoder(kind: Any) -> Callable[[Any], Any]:
    """Return the function that makes a `kind` of its JSON. Fields that `kind` lacks are passed over."""
    if get_origin(kind) is UnionType:  # `X | None`, where the JSON has an X or leaves the field out
        return decoder(get_args(kind)[0])
    if get_origin(kind) is tuple:
        item = decoder(get_args(kind)[0])
        return lambda values: tuple(map(item, values))
    if isinstance(kind, type) and is_dataclass(kind):
        # A trailing underscore keeps a name clear of Python's keywords.
        parts = [(part.name, part.name.removesuffix("_"), decoder(part.type)) for part in fields(kind)]
        return lambda values: kind(**{name: decode(values[key]) for name, key, decode in parts if key in values})
    return lambda value: value

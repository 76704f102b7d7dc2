"""The names and signatures of the release still stand. Run as a script, this prints those of the module it finds."""

import dataclasses
import inspect
from collections.abc import Iterator
from pathlib import Path

import usdreach
from usdreach._arguments import Options

RELEASED = Path(__file__).resolve().parents[2] / "testdata" / "release-0.1.0"


def promises() -> Iterator[str]:
    yield from (f"option {name}" for name in Options.__annotations__)
    for name in usdreach.__all__:
        value = getattr(usdreach, name)
        if dataclasses.is_dataclass(value):
            yield from (f"{name}.{field.name}: {field.type}" for field in dataclasses.fields(value))
        elif inspect.isclass(value):
            yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-2])
        else:
            signature = inspect.signature(value)
            parameters = signature.parameters.values()
            needed = [str(p) for p in parameters if p.default is p.empty or p.kind is not p.KEYWORD_ONLY]
            yield f"{name}({', '.join(needed)}) -> {signature.return_annotation}"
            yield from (f"{name}({p})" for p in parameters if p.kind is p.KEYWORD_ONLY)


def test_the_release_is_still_whole() -> None:
    promised = (RELEASED / "python.txt").read_text(encoding="utf-8").splitlines()
    assert len(promised) > 100
    assert set(promised) - set(promises()) == set()


if __name__ == "__main__":
    print(*sorted(promises()), sep="\n")

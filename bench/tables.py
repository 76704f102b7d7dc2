"""Markdown tables, and the wording of their cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

MET, MISSED = "met", "**missed**"

Row = list[str]


@dataclass(frozen=True)
class Table:
    title: str
    head: Sequence[str]
    rows: Sequence[Row]

    @property
    def misses(self) -> int:
        return sum(cell.endswith(MISSED) for row in self.rows for cell in row)

    def markdown(self) -> str:
        def line(cells: Iterable[str]) -> str:
            return f"|{'|'.join(cells)}|"

        return "\n".join([f"### {self.title}\n", line(self.head), line("-" * len(self.head)), *map(line, self.rows)])


def at_least(value: float, target: float) -> str:
    return f"≥ {target:,g}: {MET if value >= target else MISSED}"


def at_most(value: float, target: float, unit: str = "") -> str:
    return f"≤ {target:,g}{unit}: {MET if value <= target else MISSED}"


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1000:.{1 if seconds < 0.1 else 0}f} ms"


def megabytes(size: float) -> str:
    return f"{size:,.0f} MB"

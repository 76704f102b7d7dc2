"""Copying and mending, beside a plain copy and OpenUSD's collector."""

import shutil
import statistics
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import measure
from cache import Workload
from measure import Command
from sections import MOST_MEGABYTES, Bench
from tables import Row, Table, at_most, duration, megabytes

SHAPES = ["many-layers", "big-crate"]
MOST_TIMES_COPY = 2
LOCALIZE = "import sys; from pxr import UsdUtils; sys.exit(not UsdUtils.LocalizeAsset(*sys.argv[1:]))"


def clear(out: Path) -> None:
    """Deleting is synced too, or the next command would wait for it."""
    shutil.rmtree(out, ignore_errors=True)
    measure.run(Command(("sync", "-f", "."), out.parent, lambda _: True))


def copiers(bench: Bench, workload: Workload, out: Path) -> list[Command]:
    def made(_: str) -> bool:
        return sum(path.is_file() for path in out.rglob("*")) >= len(workload.needed_on_disk)

    ours = (str(bench.usdreach.binary),)
    lines = [
        ("sh", "-c", 'cp -r . "$0" && sync -f "$0"', str(out)),
        (*ours, "prune", ".", "--to", str(out), "--no-config"),
        (*ours, "collect", workload.root.name, "--to", str(out), "--no-config"),
        (sys.executable, "-c", LOCALIZE, str(workload.root), str(out)),
    ]
    return [Command(line, workload.folder, made) for line in lines]


def race(commands: Sequence[Command], out: Path, rounds: int) -> list[float]:
    """As measure.race, but each run starts without its result. The first round fills the page cache."""

    def lap(command: Command) -> float:
        clear(out)
        return measure.run(command).wall

    laps = [[lap(command) for command in commands] for _ in range(1 + rounds)]
    clear(out)
    return [statistics.median(own) for own in zip(*laps[1:], strict=True)]


def copy_rows(bench: Bench, out: Path) -> Iterator[Row]:
    for shape in SHAPES:
        plain, prune, collect, openusd = race(copiers(bench, bench.confirmed(shape), out), out, bench.rounds)
        yield [shape, "`cp -r`, `sync -f`", duration(plain), "1.0", ""]
        for name, wall in ("`prune`", prune), ("`collect`", collect):
            yield [shape, name, duration(wall), f"{wall / plain:.1f}", at_most(wall / plain, MOST_TIMES_COPY)]
        yield [shape, "`LocalizeAsset`", duration(openusd), f"{openusd / plain:.1f}", ""]


def rewrite_rows(bench: Bench, out: Path) -> Iterator[Row]:
    """One texture's name changes its case, so the crate that names it must be rewritten."""
    workload, source = bench.confirmed("big-crate"), out.with_name("misspelt")
    size = megabytes(workload.root.stat().st_size / 1e6)
    for words in ("collect", workload.root.name, "--to", str(out)), ("fix", "--write", "."):
        clear(source)
        clear(out)
        shutil.copytree(workload.folder, source)
        (source / "t0.png").rename(source / "T0.png")
        line = (str(bench.usdreach.binary), *words, "--no-config", "--format=json")
        peak = measure.peak_megabytes(Command(line, source, lambda text: '"./T0.png"' in text), runs=1)
        yield [f"`{words[0]}`", size, megabytes(peak), at_most(peak, MOST_MEGABYTES, " MB")]
    clear(source)


def section(bench: Bench) -> Iterator[Table]:
    out = bench.cache.folder / "copied"
    yield Table("Copying", ["Workload", "Command", "Time", "Times the copy", "Target"], list(copy_rows(bench, out)))
    yield Table("Rewriting a crate", ["Command", "Crate", "Peak memory", "Target"], list(rewrite_rows(bench, out)))

"""The parts of the benchmark, with their targets."""

import shutil
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import arcs
import measure
import peers
from cache import Cache, Workload
from measure import Command
from ours import Usdreach
from tables import Row, Table, at_least, at_most, duration, megabytes
from workloads import SHAPES

# How many times as fast as the peer.
AUDIT_TARGETS = {
    "one-prop": 40,
    "many-layers": 8,
    "text-geometry": 12,
    "text-prims": 12,
    "big-crate": 25,
    "wide-usdz": 150,
}
CHECK_TARGETS = {"one-prop": 40, "many-layers": 15, "text-geometry": 25, "text-prims": 30, "big-crate": 25}
MOST_TIMES_OPENSSL = 1.15
MOST_MEGABYTES = 64
MOST_CATALOGUE_MEGABYTES = 100
# For ten times the size.
MOST_GROWTH = 12
# Memory may grow by this much for each further file or reference, and by a little as the collector's timing varies.
MEGABYTES_AN_ITEM, MEGABYTES_OF_SLACK = 0.002, 8
MEMORY_RUNS = 3


@dataclass(frozen=True)
class Bench:
    usdreach: Usdreach
    cache: Cache
    rounds: int

    def confirmed(self, shape: str, scale: int = 1) -> Workload:
        workload = self.cache.package(shape, scale)
        self.usdreach.confirm_graph(workload)
        return workload


def peak(command: Command) -> float:
    return measure.peak_megabytes(command, MEMORY_RUNS)


def against_peers(bench: Bench) -> Iterator[Table]:
    def rows(verb: str, peer: Callable[[Workload], Command], targets: dict[str, int]) -> Iterator[Row]:
        for shape, target in targets.items():
            workload = bench.confirmed(shape)
            ours, theirs = measure.race([bench.usdreach.passes(verb, workload), peer(workload)], bench.rounds)
            ratio = theirs.wall / ours.wall
            times = map(duration, (ours.wall, ours.cpu, theirs.wall, theirs.cpu))
            yield [shape, *times, f"{ratio:.1f}", at_least(ratio, target)]

    confirm_faults_are_found(bench)
    head = ["Workload", "usdreach", "Its CPU time", "Peer", "Its CPU time", "Times as fast", "Target"]
    audits = list(rows("audit", peers.openusd_walk, AUDIT_TARGETS))
    yield Table("`audit` against `UsdUtils.ComputeAllDependencies`", head, audits)
    yield Table("`check` against NVIDIA's validator", head, list(rows("check", peers.validator_passes, CHECK_TARGETS)))


def confirm_faults_are_found(bench: Bench) -> None:
    """A pass alone would not show that a validator, with these flags, does the work."""
    short, changed = bench.cache.without_last_file("one-prop"), bench.cache.with_last_file_changed("one-prop")
    measure.run(bench.usdreach.fails("audit", short, "missing-dependency"))
    measure.run(bench.usdreach.fails("check", changed, "bom-hash-mismatch"))
    measure.run(peers.validator_fails(short, "AA.001"))
    measure.run(peers.validator_fails(changed, "PKG.HASH.001"))


def hashing(bench: Bench) -> Iterator[Table]:
    sealed, plain = bench.confirmed("heavy-textures"), bench.cache.sha256_only("heavy-textures")
    runs = {
        "`openssl dgst -sha256` on all cores": peers.openssl(plain),
        "`check`, with `sha256` in the BOM": bench.usdreach.passes("check", plain),
        "`check`, with `blake3` and `sha256-first1m` too, as `seal` writes": bench.usdreach.passes("check", sealed),
    }
    timings = measure.race(list(runs.values()), bench.rounds)
    ratios = [timing.wall / timings[0].wall for timing in timings]
    targets = ["", at_most(ratios[1], MOST_TIMES_OPENSSL), ""]
    rows = [
        [name, duration(timing.wall), duration(timing.cpu), f"{ratio:.2f}", target]
        for name, timing, ratio, target in zip(runs, timings, ratios, targets, strict=True)
    ]
    yield Table("Hashing heavy-textures", ["Run", "Time", "CPU time", "Times as long", "Target"], rows)


def memory(bench: Bench) -> Iterator[Table]:
    def row(shape: str) -> Row:
        workload = bench.confirmed(shape)
        ours = [peak(bench.usdreach.passes(verb, workload)) for verb in ("audit", "check")]
        theirs = [
            megabytes(measure.peak_megabytes(peer(workload), runs=1)) if shape in raced else ""
            for peer, raced in ((peers.openusd_walk, AUDIT_TARGETS), (peers.validator_passes, CHECK_TARGETS))
        ]
        return [shape, *map(megabytes, ours), *theirs, at_most(max(ours), MOST_MEGABYTES, " MB")]

    head = ["Workload", "`audit`", "`check`", "OpenUSD", "NVIDIA's validator", "Target"]
    yield Table("Peak memory", head, [row(shape) for shape in SHAPES])


def time_growth(bench: Bench, small: Command, large: Command) -> Row:
    before, after = measure.race([small, large], bench.rounds)
    growth = after.wall / before.wall
    return [f"{duration(before.wall)} → {duration(after.wall)}", f"{growth:.1f}", at_most(growth, MOST_GROWTH)]


def memory_growth(before: float, after: float) -> str:
    return f"{before:,.0f} → {megabytes(after)}"


def growth_rows(bench: Bench, shape: str) -> Iterator[Row]:
    small = bench.confirmed(shape)
    room = 12 * sum((small.folder / name).stat().st_size for name in small.needed_on_disk)
    if shutil.disk_usage(small.folder).free < room:
        sys.exit(f"Ten times {shape} needs {megabytes(room / 1e6)} free in {bench.cache.folder}.")
    large = bench.cache.package(shape, scale=10)
    try:
        bench.usdreach.confirm_graph(large)
        few, many = (len(each.contents.needed) + each.contents.references for each in (small, large))
        for verb in ("audit", "check"):
            commands = bench.usdreach.passes(verb, small), bench.usdreach.passes(verb, large)
            before, after = map(peak, commands)
            allowed = round(before + MEGABYTES_OF_SLACK + MEGABYTES_AN_ITEM * (many - few))
            memory_cells = [memory_growth(before, after), at_most(after, allowed, " MB")]
            yield [shape, f"`{verb}`", *time_growth(bench, *commands), *memory_cells]
    finally:
        large.delete()


def scaling(bench: Bench) -> Iterator[Table]:
    head = ["Workload", "Command", "Time", "Growth", "Target", "Peak memory", "Target"]
    yield Table("Ten times each size", head, [row for shape in SHAPES for row in growth_rows(bench, shape)])


def missing(bench: Bench) -> Iterator[Table]:
    def row(title: str, shape: str, command: Callable[[Workload, int], Command]) -> Row:
        few, many = (command(bench.cache.faulty(shape, scale), scale) for scale in (1, 10))
        return [shape, title, *time_growth(bench, few, many), memory_growth(peak(few), peak(many))]

    ours = bench.usdreach
    rows = [
        row("5,000 → 50,000 paths, and as many files", "missing-files", lambda each, _: ours.hints(each)),
        row("100,000 → 1,000,000 paths", "absent-files", lambda each, n: ours.finds_missing(each, 100_000 * n)),
        row(
            "300 → 3,000 roots; 200 → 2,000 paths",
            "shared-search-paths",
            lambda each, n: ours.finds_missing(each, 200 * n),
        ),
    ]
    yield Table("Paths that fail", ["Workload", "Size", "Time", "Growth", "Target", "Peak memory"], rows)


def catalogue(bench: Bench) -> Iterator[Table]:
    few, many = (bench.usdreach.catalogue(bench.cache.catalogue(packages)) for packages in (1000, 10_000))
    before, after = peak(few), peak(many)
    memory_cells = [memory_growth(before, after), at_most(after, MOST_CATALOGUE_MEGABYTES, " MB")]
    row = ["1,000 → 10,000", *time_growth(bench, few, many), *memory_cells]
    yield Table("A catalogue, as ndjson", ["Packages", "Time", "Growth", "Target", "Peak memory", "Target"], [row])


SECTIONS: dict[str, Callable[[Bench], Iterator[Table]]] = {
    "peers": against_peers,
    "hashing": hashing,
    "memory": memory,
    "scaling": scaling,
    "missing": missing,
    "arcs": lambda bench: arcs.named_prims(bench.usdreach, bench.rounds),
    "catalogue": catalogue,
}

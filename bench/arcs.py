"""Many references into named prims: `audit` follows each to its prim, as OpenUSD does only by opening a stage."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import measure
import scenes
from cache import Workload
from measure import Command
from ours import Usdreach
from tables import Table, at_least, at_most, duration, megabytes
from workloads import ROOT, Contents

REFERENCES, LIBRARIES, PRIMS_A_GROUP = 50_000, 50, 100
LEAST_TIMES_OPENUSD, MOST_GROWTH = 10, 12
OPEN_STAGE = """
import sys
from pxr import Usd
stage = Usd.Stage.Open(sys.argv[1])
print("errors:", len(stage.GetCompositionErrors()))
"""


def write(folder: Path, references: int) -> Workload:
    """Each reference names a prim of its own in one of the libraries, but for the last, whose prim does not exist."""
    folder.mkdir()
    libraries = [f"library{i}.usd" for i in range(LIBRARIES)]
    for name in libraries:
        parts = (scenes.prim("Xform", f"Part{i}") for i in range(references // LIBRARIES))
        scenes.write_crate(folder / name, parts)

    def user(number: int) -> str:
        part = f"Part{number // LIBRARIES}" if number < references - 1 else "Gone"
        return scenes.prim(
            "", f"P{number}", metadata=f"references = @./{libraries[number % LIBRARIES]}@</World/{part}>"
        )

    starts = range(0, references, PRIMS_A_GROUP)
    groups = (scenes.prim("", f"G{i}", "".join(map(user, range(i, i + PRIMS_A_GROUP)))) for i in starts)
    scenes.write_crate(folder / ROOT, groups)
    return Workload(folder, Contents([ROOT, *libraries], references))


def named_prims(usdreach: Usdreach, rounds: int) -> Iterator[Table]:
    def audit(workload: Workload) -> Command:
        return usdreach.command(workload, "audit", lambda text: "/World/Gone" in text and " 1 warning." in text)

    with tempfile.TemporaryDirectory() as top:
        few, many = write(Path(top, "few"), REFERENCES), write(Path(top, "many"), 10 * REFERENCES)
        stage = Command((sys.executable, "-c", OPEN_STAGE, ROOT), few.folder, lambda text: "errors: 1\n" in text)
        ours, theirs, larger = measure.race([audit(few), stage, audit(many)], rounds)
        memory = " → ".join(megabytes(measure.peak_megabytes(audit(each), runs=1)) for each in (few, many))
    ratio, growth = theirs.wall / ours.wall, larger.wall / ours.wall
    row = [
        *map(duration, (ours.wall, ours.cpu, theirs.wall, theirs.cpu)),
        *(f"{ratio:.1f}", at_least(ratio, LEAST_TIMES_OPENUSD)),
        *(duration(larger.wall), f"{growth:.1f}", at_most(growth, MOST_GROWTH), memory),
    ]
    head = ["usdreach", "Its CPU time", "Peer", "Its CPU time", "Times as fast", "Target"]
    head += ["Ten times the size", "Growth", "Target", "Peak memory"]
    yield Table(f"{REFERENCES:,} references into named prims, against `Usd.Stage.Open`", head, [row])

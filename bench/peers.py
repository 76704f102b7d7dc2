"""The runs of the other tools, each with the answer that it must give."""

import json
import math
import os
import sys
from pathlib import Path

import machine
import sealing
from cache import Workload
from measure import Command

PACKAGING_REQUIREMENTS = [f"com.nvidia.simready.PKG.{part}.001" for part in ("DEF", "META", "HASH", "BOM", "CONF")]
VALIDATOR = (
    str(Path(sys.executable).with_name("nvidia_usd_validate")),
    "--no-init-rules",
    *(f"--requirement={name}" for name in [*PACKAGING_REQUIREMENTS, "com.nvidia.usd.AA.001"]),
    sealing.DEFINITION,
)


def openusd_walk(workload: Workload) -> Command:
    def is_right(text: str) -> bool:
        answer = json.loads(text)
        found = {os.path.relpath(path, workload.folder) for path in answer["found"]}
        # OpenUSD calls a usdz's first layer by the archive's name.
        first_entry = workload.contents.needed[1:2] if workload.root.suffix == ".usdz" else []
        return found.union(first_entry) == set(workload.contents.needed) and not answer["unresolved"]

    script = Path(__file__).resolve().with_name("openusd_walk.py")
    return Command((sys.executable, str(script), str(workload.root)), workload.folder, is_right)


def validator_passes(workload: Workload) -> Command:
    return Command(VALIDATOR, workload.folder, lambda text: "No issues found." in text)


def validator_fails(workload: Workload, requirement: str) -> Command:
    return Command(VALIDATOR, workload.folder, lambda text: f"{requirement}]" in text, exit_code=1)


def openssl(workload: Workload) -> Command:
    """One process a core, each with an equal share of the files."""
    declared = sealing.declared_sha256(workload.folder)
    share = math.ceil((len(declared) - 1) / machine.cores())  # the root is tiny, and joins the first share
    names = sorted(declared.keys() - {workload.root.name})
    shares = [names[start : start + share] for start in range(0, len(names), share)]
    shares[0].append(workload.root.name)
    script = "".join(f"openssl dgst -sha256 -r {' '.join(files)} & " for files in shares) + "wait"
    lines = {f"{digest} *{name}" for name, digest in declared.items()}
    return Command(("sh", "-c", script), workload.folder, lambda text: set(text.splitlines()) == lines)

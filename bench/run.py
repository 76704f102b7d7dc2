"""Benchmark usdreach beside its peers, and print the results as Markdown. docs/performance.md gives the method."""

import argparse
import fcntl
import os
import shutil
import sys
from pathlib import Path

import machine
import measure
import mending
from cache import Cache
from ours import Usdreach
from remote import remote
from sections import SECTIONS as LOCAL_SECTIONS
from sections import Bench

PROJECT = Path(__file__).resolve().parents[1]
SECTIONS = {**LOCAL_SECTIONS, "mending": mending.section, "remote": remote}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="run only these sections")
    parser.add_argument("--binary", type=Path, default=PROJECT / "bin/usdreach", help="default: bin/usdreach")
    parser.add_argument("--work", type=Path, default=PROJECT / ".cache/workloads", help="default: .cache/workloads")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each command (default: 5)")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a target is missed")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not arguments.binary.is_file():
        parser.error(f"there is no {arguments.binary}: build it, or give --binary")
    if sys.platform != "linux" or not shutil.which(measure.GNU_TIME) or not shutil.which("openssl"):
        parser.error("the benchmark needs Linux, with GNU time and openssl")
    return arguments


def claim(folder: Path) -> None:
    """A second run would delete workloads under the first. The lock lasts until this process ends."""
    try:
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit(f"Another run of the benchmark is using {folder}.")


def install(binary: Path, folder: Path) -> Path:
    """Users run a copy. The file that the linker has just written starts later, by how it lies in the page cache."""
    copy = folder / "usdreach"
    copy.unlink(missing_ok=True)
    return Path(shutil.copy(binary, copy))


def main() -> int:
    arguments = parse_arguments()
    work = arguments.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    claim(work)
    binary = install(arguments.binary, work)
    bench = Bench(Usdreach(binary), Cache(work, binary), arguments.rounds)
    print(f"{machine.describe()} Timed rounds: up to {bench.rounds}.", flush=True)
    misses = 0
    for name in arguments.only:
        for table in SECTIONS[name](bench):
            print(f"\n{table.markdown()}", flush=True)
            misses += table.misses
    print(f"\nTargets missed: {misses}.")
    return 1 if misses and arguments.strict else 0


if __name__ == "__main__":
    sys.exit(main())

"""Time whole processes, and take their peak memory. Every run's answer is checked."""

import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

GNU_TIME = "time"
# Slow commands vary little, so a race that has taken this long stops early.
PATIENCE_SECONDS, FEWEST_ROUNDS = 60, 3


@dataclass(frozen=True)
class Command:
    argv: tuple[str, ...]
    folder: Path
    # Given standard output and error together, says whether the answer is right.
    is_right: Callable[[str], bool]
    exit_code: int = 0


@dataclass(frozen=True)
class Timing:
    wall: float
    cpu: float


def run(command: Command, launcher: Sequence[str] = ()) -> Timing:
    """A wrong answer ends the benchmark."""
    # A file takes the output, since a pipe would make the child wait for this process.
    with tempfile.TemporaryFile() as output:
        argv = [*launcher, *command.argv]
        start = time.perf_counter()
        child = subprocess.Popen(argv, cwd=command.folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        answer = output.read().decode(errors="replace")
    if child.returncode != command.exit_code or not command.is_right(answer):
        where = f"{shlex.join(command.argv)} in {command.folder}"
        sys.exit(f"Wrong answer, with exit code {child.returncode}, from {where}:\n{answer[-2000:]}")
    return Timing(wall, usage.ru_utime + usage.ru_stime)


def peak_megabytes(command: Command, runs: int) -> float:
    """Linux starts a child's peak at its parent's size, so GNU time, which is tiny, stands in between."""

    def peak() -> float:
        with tempfile.NamedTemporaryFile() as report:
            run(command, [GNU_TIME, "--quiet", "--format=%M", f"--output={report.name}"])
            return int(report.read()) * 1024 / 1e6

    return max(peak() for _ in range(runs))


def race(commands: Sequence[Command], rounds: int) -> list[Timing]:
    """Return each command's medians. They take turns, so that a slow spell of the machine falls on all."""
    for command in commands:
        run(command)  # fills the page cache
    laps: list[list[Timing]] = []
    patience_ends = time.perf_counter() + PATIENCE_SECONDS
    while len(laps) < rounds and (len(laps) < FEWEST_ROUNDS or time.perf_counter() < patience_ends):
        laps.append([run(command) for command in commands])
    return [
        Timing(statistics.median(lap.wall for lap in own), statistics.median(lap.cpu for lap in own))
        for own in zip(*laps, strict=True)
    ]

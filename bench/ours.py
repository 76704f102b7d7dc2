"""The runs of usdreach, each with the answer that it must give."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import measure
from cache import Workload
from measure import Command


@dataclass(frozen=True)
class Usdreach:
    binary: Path

    def command(self, workload: Workload, words: str, is_right: Callable[[str], bool], exit_code: int = 0) -> Command:
        return Command((str(self.binary), *words.split(), "--no-config", "."), workload.folder, is_right, exit_code)

    def passes(self, verb: str, workload: Workload) -> Command:
        count = len(workload.needed_on_disk)
        return self.command(workload, verb, lambda text: f": no errors. {count:,} of {count:,} file" in text)

    def fails(self, verb: str, workload: Workload, rule: str) -> Command:
        return self.command(workload, verb, lambda text: f"[{rule}]" in text, exit_code=1)

    def confirm_graph(self, workload: Workload) -> None:
        """The totals of a timed run name no file, and do not count those in a usdz."""

        def is_right(text: str) -> bool:
            reached = [file["path"] for file in json.loads(text)["files"] if file["status"] in ("root", "reachable")]
            return sorted(reached) == sorted(workload.contents.needed)

        measure.run(self.command(workload, "graph --format json", is_right))

    def hints(self, workload: Workload) -> Command:
        def is_right(text: str) -> bool:
            package, meant = json.loads(text)["packages"][0], workload.contents.meant
            hints = {
                each["target"]: each["hint"] for each in package["findings"] if each["rule"] == "missing-dependency"
            }
            cautioned = {file["path"] for file in package["files"] if file.get("caution") == "meant"}
            wanted = {f"./{path}": f"Did you mean @./{file}@?" for path, file in meant.items()}
            return hints == wanted and cautioned == set(meant.values())

        return self.command(workload, f"audit --format json --root {workload.root.name}", is_right, exit_code=1)

    def finds_missing(self, workload: Workload, paths: int) -> Command:
        count = len(workload.contents.needed)

        def is_right(text: str) -> bool:
            totals = text.splitlines()[-1]
            return f": {paths:,} errors" in totals and f" {count:,} of {count:,} file" in totals

        return self.command(workload, "audit", is_right, exit_code=1)

    def catalogue(self, workload: Workload) -> Command:
        def is_right(text: str) -> bool:
            passed = (package for package in map(json.loads, text.splitlines()) if package["verdict"] == "pass")
            files = [f"{package['path']}/{file['path']}" for package in passed for file in package["files"]]
            return sorted(files) == sorted(workload.contents.needed)

        return self.command(workload, "check --format ndjson", is_right)

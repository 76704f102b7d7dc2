"""The work folder, where a workload is generated once and kept until its generator changes."""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from random import Random

import sealing
import workloads
from workloads import Contents

GENERATOR = ["cache.py", "requirements.txt", "scenes.py", "sealing.py", "workloads.py"]


@dataclass(frozen=True)
class Workload:
    folder: Path
    contents: Contents

    @property
    def root(self) -> Path:
        return self.folder / self.contents.needed[0]

    @property
    def needed_on_disk(self) -> list[str]:
        return [name for name in self.contents.needed if "[" not in name]

    def delete(self) -> None:
        self.folder.with_suffix(".json").unlink(missing_ok=True)
        if self.folder.exists():
            shutil.rmtree(self.folder)


class Cache:
    def __init__(self, folder: Path, usdreach: Path) -> None:
        self.folder, self.usdreach = folder, usdreach
        sources = b"".join(Path(__file__).with_name(name).read_bytes() for name in GENERATOR)
        self.version = hashlib.sha256(sources).hexdigest()

    def package(self, shape: str, scale: int = 1) -> Workload:
        def fill(folder: Path) -> Contents:
            contents = workloads.SHAPES[shape](folder, scale, Random(1))
            sealing.seal(self.usdreach, folder, contents.needed[0])
            return contents

        return self._get(shape if scale == 1 else f"{shape}-x{scale}", fill)

    def sha256_only(self, shape: str) -> Workload:
        return self._derive(shape, "sha256", lambda workload: sealing.keep_only_sha256(workload.folder))

    def without_last_file(self, shape: str) -> Workload:
        return self._derive(shape, "short", lambda workload: (workload.folder / workload.contents.needed[-1]).unlink())

    def with_last_file_changed(self, shape: str) -> Workload:
        def change(workload: Workload) -> None:
            last = workload.folder / workload.contents.needed[-1]
            sealing.replace(last, last.read_bytes()[::-1])

        return self._derive(shape, "changed", change)

    def faulty(self, shape: str, scale: int) -> Workload:
        return self._get(f"{shape}-x{scale}", lambda folder: workloads.FAULTY[shape](folder, scale, Random(1)))

    def catalogue(self, packages: int) -> Workload:
        def fill(folder: Path) -> Contents:
            def add(number: int) -> list[str]:
                name = f"shelf{number // 100}/item{number}"
                contents = workloads.small_package(folder / name, 1, Random(number))
                sealing.seal(self.usdreach, folder / name, contents.needed[0])
                return [f"{name}/{file}" for file in contents.needed]

            with ThreadPoolExecutor(os.cpu_count()) as pool:
                needed = [file for files in pool.map(add, range(packages)) for file in files]
            return Contents(needed, len(needed) - packages)

        return self._get(f"catalogue-{packages}", fill)

    def _derive(self, shape: str, suffix: str, change: Callable[[Workload], None]) -> Workload:
        original = self.package(shape)

        def fill(folder: Path) -> Contents:
            sealing.link_copy(original.folder, folder)
            change(Workload(folder, original.contents))
            return original.contents

        return self._get(f"{shape}-{suffix}", fill)

    def _get(self, name: str, fill: Callable[[Path], Contents]) -> Workload:
        folder, record = self.folder / name, self.folder / f"{name}.json"
        if record.exists() and folder.exists() and (kept := json.loads(record.read_bytes()))["version"] == self.version:
            return Workload(folder, Contents(**kept["contents"]))
        if folder.exists() and not record.exists():
            sys.exit(f"{folder} is not the benchmark's own: move it, or choose another --work")
        print(f"generating {name}", file=sys.stderr)
        # Until it has a version, the record only claims the folder, which an interrupted run leaves incomplete.
        record.write_text(json.dumps({"version": None}))
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        contents = fill(folder)
        record.write_text(json.dumps({"version": self.version, "contents": asdict(contents)}))
        os.sync()  # writing back would otherwise run during the timing
        return Workload(folder, contents)

#!/usr/bin/env python3
"""Turn text layers into crates with OpenUSD (pip install usd-core).

Usage:
    make_crates.py            write the crates in usdc/testdata, in every version
    make_crates.py LAYER...   write a .usdc beside each text layer
"""

import os
import subprocess
import sys
from pathlib import Path

from pxr import Sdf  # type: ignore[import-not-found, import-untyped, unused-ignore]

TESTDATA = Path(__file__).resolve().parents[1] / "usdc" / "testdata"
# The minor versions to write of each layer.
VERSIONS = {
    "basic": range(4, 17),
    "payloads": (8, 16),
    "newest": (16,),
    "clips": (8,),
    "outline": (11,),
    "details": (8,),
}
MINOR_OFFSET = 9


def convert(text: Path) -> None:
    if not Sdf.Layer.OpenAsAnonymous(str(text)).Export(str(text.with_suffix(".usdc"))):
        sys.exit(f"cannot convert {text}")


def write_version(text: Path, minor: int) -> None:
    # OpenUSD reads this setting once, so each version takes a process.
    env = {**os.environ, "USD_WRITE_NEW_USDC_FILES_AS_VERSION": f"0.{minor}.0"}
    subprocess.run([sys.executable, __file__, str(text)], env=env, check=True)
    crate = text.with_name(f"{text.stem}-0.{minor}.usdc")
    text.with_suffix(".usdc").replace(crate)
    if (written := crate.read_bytes()[MINOR_OFFSET]) != minor:
        sys.exit(f"{text.name} needs version 0.{written}, not 0.{minor}")


def main(layers: list[str]) -> None:
    for layer in layers:
        convert(Path(layer))
    if not layers:
        for name, minors in VERSIONS.items():
            for minor in minors:
                write_version(TESTDATA / f"{name}.usda", minor)


if __name__ == "__main__":
    main(sys.argv[1:])

#!/usr/bin/env python3
"""Write usdreach.html, the page that runs usdreach in a browser. The same sources and Go give the same bytes."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
from go_build import ROOT, Go

PAGE_NAME = "usdreach.html"


def write_page(folder: Path) -> Path:
    go = Go(settings={"GOOS": "js", "GOARCH": "wasm"}, package="./web")
    glue = Path(go.setting("GOROOT")) / "lib" / "wasm" / "wasm_exec.js"
    with TemporaryDirectory() as scratch:
        notices = Path(scratch) / "notices.txt"
        notices.write_bytes(b"==== usdreach\n\n" + (ROOT / "LICENSE").read_bytes() + b"\n" + go.notices())
        parts = [f"-wasm={go.build(Path(scratch))}", f"-glue={glue}", f"-notices={notices}"]
        text = Go().run("run", "./web/internal/assemble", *parts)
    folder.mkdir(parents=True, exist_ok=True)
    page = folder / PAGE_NAME
    page.write_bytes(text.encode())
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="DIR", help="default: dist")
    print(write_page(parser.parse_args().output))


if __name__ == "__main__":
    main()

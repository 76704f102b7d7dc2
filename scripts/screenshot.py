#!/usr/bin/env python3
"""Remake docs/images/report.png. Needs Go, chromium on PATH, and tests/reports/requirements.txt."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

PROJECT = Path(__file__).resolve().parents[1]
IMAGE = PROJECT / "docs/images/report.png"
WIDTH, MARGIN = 1240, 14


def write_report(folder: Path) -> Path:
    binary, report = folder / "usdreach.exe", folder / "report.html"  # Windows needs the extension; others ignore it
    subprocess.run(["go", "build", "-o", binary, "./cmd/usdreach"], cwd=PROJECT, check=True)
    audit = [str(binary), "audit", "examples/stool-draft", "--no-config", "--format", "html", "--output", str(report)]
    if subprocess.run(audit, cwd=PROJECT).returncode != 1:
        sys.exit("examples/stool-draft is meant to fail its audit")
    return report


def photograph(report: Path, chromium: str) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"]).new_page()
        page.set_viewport_size({"width": WIDTH, "height": 1000})
        page.goto(report.as_uri())
        page.wait_for_selector(".tile")
        bottom = page.locator(".overview").evaluate("element => element.getBoundingClientRect().bottom")
        page.screenshot(path=IMAGE, clip={"x": 0, "y": 0, "width": WIDTH, "height": bottom + MARGIN})
    Image.open(IMAGE).quantize(method=Image.Quantize.MAXCOVERAGE).save(IMAGE, optimize=True)


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with tempfile.TemporaryDirectory() as folder:
        photograph(write_report(Path(folder)), chromium)


if __name__ == "__main__":
    main()

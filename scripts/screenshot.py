#!/usr/bin/env python3
"""Remake the pictures in docs/images. Needs Go, chromium on PATH, and tests/reports/requirements.txt."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright
from web_page import write_page

PROJECT = Path(__file__).resolve().parents[1]
IMAGES = PROJECT / "docs/images"
WIDTH, MARGIN = 1240, 14


def write_report(folder: Path) -> Path:
    binary, report = folder / "usdreach.exe", folder / "report.html"  # Windows needs the extension; others ignore it
    subprocess.run(["go", "build", "-o", binary, "./cmd/usdreach"], cwd=PROJECT, check=True)
    audit = [str(binary), "audit", "examples/stool-draft", "--no-config", "--format", "html", "--output", str(report)]
    if subprocess.run(audit, cwd=PROJECT).returncode != 1:
        sys.exit("examples/stool-draft is meant to fail its audit")
    return report


def photograph(page: Page, image: Path) -> None:
    page.wait_for_selector(".tile")
    page.mouse.move(0, 0)
    bottom = page.locator(".overview").evaluate("element => element.getBoundingClientRect().bottom")
    page.screenshot(path=image, clip={"x": 0, "y": 0, "width": WIDTH, "height": bottom + MARGIN})
    Image.open(image).quantize(method=Image.Quantize.MAXCOVERAGE).save(image, optimize=True)


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"]).new_page()
        page.set_viewport_size({"width": WIDTH, "height": 1200})
        page.goto(write_report(Path(folder)).as_uri())
        photograph(page, IMAGES / "report.png")
        page.goto(write_page(Path(folder)).as_uri())
        page.get_by_role("button", name="Try an example").click()
        photograph(page, IMAGES / "web.png")


if __name__ == "__main__":
    main()

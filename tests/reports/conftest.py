"""Runs usdreach in a repository of sample packages, and finds the tools that read its reports."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from report_inputs import PROJECT, write_all

EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}

# Only a failing expectation waits this long; a busy machine must not cause one.
expect.set_options(timeout=30_000)

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


# Playwright holds the thread's event loop, so it must end before other modules' tests start.
@pytest.fixture(scope="module")
def browser(tool):
    chromium = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(scope="session")
def tool():
    def find(*names):
        for name in names:
            if path := shutil.which(name):
                return path
        stop = pytest.fail if os.environ.get("USDREACH_REQUIRE_TOOLS") == "1" else pytest.skip
        return stop(f"{names[0]} is not on PATH")

    return find


@pytest.fixture(scope="session")
def binary(tmp_path_factory):
    if given := os.environ.get("USDREACH_BIN"):
        return Path(given).resolve()
    built = tmp_path_factory.mktemp("bin") / ("usdreach.exe" if os.name == "nt" else "usdreach")
    subprocess.run(["go", "build", "-o", built, "./cmd/usdreach"], cwd=PROJECT, check=True)
    return built


@pytest.fixture(scope="session")
def npm_project(tool, tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    shutil.copy(Path(__file__).with_name("package.json"), folder)
    install = [tool("npm"), "install", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]
    subprocess.run(install, cwd=folder, check=True)
    return folder


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    top = tmp_path_factory.mktemp("repository")
    (top / ".git").mkdir()
    write_all(top / "assets")
    shutil.copytree(PROJECT / "examples/stool", top / "assets/stool")
    return top


@pytest.fixture(scope="session")
def report(binary, repository):
    """Returns what a command prints in a format. It runs in assets, below the top of the repository."""

    def run(format, *args, cwd=repository / "assets", verdict=None):
        done = subprocess.run([binary, *args, "--no-config", "--format", format], cwd=cwd, capture_output=True)
        assert done.stderr == b""
        assert done.returncode in ([EXIT_CODES[verdict]] if verdict else EXIT_CODES.values())
        return done.stdout.decode()

    return run


@pytest.fixture(scope="session")
def findings(report):
    """Returns the findings of a command as JSON gives them, which the other formats must agree with."""
    return lambda *args: [f for p in json.loads(report("json", *args))["packages"] for f in p["findings"]]


@pytest.fixture(
    params=[
        ("pass", "check", "stool"),
        ("pass", "check", "warned"),
        ("fail", "check", "warned", "--strict"),
        ("fail", "check", "messy"),
        ("fail", "check", "hostile ##[error]%,&"),
        ("fail", "check", "empty"),
        ("fail", "check", "luma"),
        ("fail", "check", "registry"),
        ("fail", "check", "zips/two.zip"),
        ("fail", "check", "messy", "stool", "--no-hash", "--ignore", "unreachable-file"),
        ("fail", "audit", "messy/a[1].usdz"),
        ("incomplete", "check", "cut"),
        ("incomplete", "check", "cut", "--strict"),
        ("incomplete", "check", "zips/damaged.zip"),
        ("incomplete", "check", "."),
    ],
    ids=" ".join,
)
def case(request):
    """A verdict, and the arguments that lead to it."""
    return request.param[0], request.param[1:]

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]


def _run(*command, expect=0, **options):
    """Run a command, demand its exit code, and return all that it printed."""
    done = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", check=False, **options
    )
    assert done.returncode == expect, done.stdout
    return done.stdout


def _commit_all(folder):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for args in (["init"], ["add", "--all"], ["commit", "--no-verify", "--message=Start"]):
        _run(*git, *args, cwd=folder)


@pytest.fixture(scope="session")
def run():
    return _run


@pytest.fixture(scope="session")
def commit_all():
    return _commit_all


@pytest.fixture(scope="session")
def project():
    return PROJECT


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("USDREACH_BIN") or Path(sysconfig.get_path("scripts"), "usdreach")).absolute()


@pytest.fixture(scope="session")
def tool():
    """Find an outside program, or skip the test. CI sets USDREACH_REQUIRE_TOOLS=1, so that it skips none."""

    def find(name):
        if found := shutil.which(name):
            return found
        (pytest.fail if os.environ.get("USDREACH_REQUIRE_TOOLS") == "1" else pytest.skip)(f"{name} is not installed")

    return find


@pytest.fixture
def stool(tmp_path):
    """A sealed package that passes."""
    return shutil.copytree(PROJECT / "examples" / "stool", tmp_path / "stool")


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    """A repository of the working tree as it stands, committed or not."""
    folder = tmp_path_factory.mktemp("a clone")
    for name in _run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=PROJECT).split("\0"):
        if (PROJECT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PROJECT / name, folder / name)
    _commit_all(folder)
    return folder


@pytest.fixture(scope="session")
def bare_env(tmp_path_factory):
    """The environment of a user who has Python, but neither Go nor usdreach."""
    folder = tmp_path_factory.mktemp("path")
    programs = {"python3": Path(sys.executable).resolve()}
    for directory in filter(os.path.isdir, os.get_exec_path()):
        programs = {path.name: path.absolute() for path in Path(directory).iterdir()} | programs
    for name in programs.keys() - {"go", "usdreach"}:
        (folder / name).symlink_to(programs[name])
    env = {name: value for name, value in os.environ.items() if name not in ("GOROOT", "PYTHONPATH")}
    return {**env, "PATH": str(folder)}


@pytest.fixture(scope="session")
def wheel(clone, bare_env, tmp_path_factory):
    """`build` makes the sdist, and then the wheel from that alone."""
    folder = tmp_path_factory.mktemp("wheel")
    _run(sys.executable, "-m", "build", "--outdir", folder, clone, env=bare_env)
    (built,) = folder.glob("*.whl")
    return built


@pytest.fixture(scope="session")
def new_venv(tmp_path_factory):
    """Make an empty virtual environment, and return its Python."""

    def make():
        folder = tmp_path_factory.mktemp("venv")
        _run(sys.executable, "-m", "venv", "--without-pip", folder)
        return folder / "bin" / "python"

    return make


@pytest.fixture(scope="session")
def pip_install(bare_env):
    def install(python, *args, **options):
        _run(sys.executable, "-m", "pip", "--python", python, "install", *args, env=bare_env, **options)

    return install

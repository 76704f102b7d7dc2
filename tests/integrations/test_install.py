"""Each way to install gives the command and the module, to a user without Go."""

import sys
import zipfile

import pytest

USE = "import usdreach; print(usdreach.check('stool').verdict)"


@pytest.mark.parametrize("way", ["clone", "wheel", "git"])
def test_install(way, clone, wheel, new_venv, pip_install, bare_env, stool, run):
    python = new_venv()
    pip_install(python, {"clone": ".", "wheel": wheel, "git": f"git+{clone.as_uri()}"}[way], cwd=clone)
    command, outside = python.with_name("usdreach"), {"cwd": stool.parent, "env": bare_env}

    assert not command.read_bytes().startswith(b"#!"), "the command must be the binary, not a launcher"
    assert "PASS com.example.stool.1" in run(command, "check", "stool", **outside)
    assert run(python, "-c", USE, **outside) == "pass\n"
    version = run(python, "-c", "import importlib.metadata as m; print(m.version('usdreach'))", **outside)
    assert run(command, "version") == f"usdreach {version}"


def test_install_into_a_folder(wheel, new_venv, pip_install, bare_env, stool, tmp_path, run):
    python = new_venv()
    pip_install(python, "--target", tmp_path / "vendor", wheel)
    assert run(python, "-c", USE, cwd=stool.parent, env={**bare_env, "PYTHONPATH": "vendor"}) == "pass\n"


def test_wheel_contents(wheel):
    assert "-py3-none-" in wheel.name and not wheel.name.endswith("-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        (notices,) = (archive.read(name) for name in names if name.endswith("THIRD_PARTY_NOTICES.txt"))
    assert "usdreach/py.typed" in names
    assert all(name.startswith(("usdreach/", "usdreach-")) for name in names)
    assert b"==== Go\n" in notices and b"==== github.com/BurntSushi/toml " in notices


def test_a_user_gets_the_types(wheel, new_venv, pip_install, tmp_path, run):
    python = new_venv()
    pip_install(python, wheel)
    (tmp_path / "use.py").write_text(
        "import pathlib, usdreach\n"
        "report = usdreach.check(pathlib.Path('a'), 'b', keep=['c'], strict=True)\n"
        "size: int = report.packages[0].files[0].size\n"
        "report.verdict == 'passed'\n"
        "usdreach.audit('a', strickt=True)\n"
    )
    printed = run(
        sys.executable, "-m", "mypy", "--strict", "--python-executable", python, "use.py", cwd=tmp_path, expect=1
    )
    assert [line.split(":")[1] for line in printed.splitlines() if ": error:" in line] == ["4", "5"]

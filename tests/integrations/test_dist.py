"""The release archives. Two targets stand for the six, which take minutes to compile."""

import hashlib
import shutil
import sys

import pytest


@pytest.fixture(scope="module")
def make_dist(run, tool, tmp_path_factory):
    host = "/".join(run(tool("go"), "env", "GOHOSTOS", "GOHOSTARCH").split())

    def make(source):
        folder = tmp_path_factory.mktemp("dist")
        targets = [f"--target={target}" for target in (host, "windows/amd64", "web")]
        run(sys.executable, source / "scripts/dist.py", "--output", folder, *targets)
        return folder

    return make


@pytest.fixture(scope="module")
def dist(make_dist, clone):
    return make_dist(clone)


def test_the_sums(dist):
    archives = dist.glob("usdreach*")
    lines = [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}" for path in archives]
    assert len(lines) == 3 and sorted((dist / "SHA256SUMS").read_text().splitlines()) == sorted(lines)


def test_another_folder_and_time_give_the_same_bytes(dist, make_dist, clone, tmp_path):
    copy = shutil.copytree(clone, tmp_path / "copy", copy_function=shutil.copyfile, ignore=lambda *_: [".git"])
    assert (make_dist(copy) / "SHA256SUMS").read_text() == (dist / "SHA256SUMS").read_text()


@pytest.mark.parametrize(("suffix", "program"), [(".tar.gz", "usdreach"), (".zip", "usdreach.exe")])
def test_the_contents(suffix, program, dist, tmp_path):
    (archive,) = dist.glob(f"*{suffix}")
    shutil.unpack_archive(archive, tmp_path)
    (top,) = tmp_path.iterdir()
    assert top.name + suffix == archive.name
    completions = [f"completions/usdreach.{shell}" for shell in ("bash", "zsh", "fish", "ps1")]
    wanted = [program, "LICENSE", "THIRD_PARTY_NOTICES.txt", "README.md", "docs/ci.md", *completions]
    assert [name for name in wanted if not (top / name).is_file()] == []


def test_the_binary_runs(dist, tmp_path, stool, run):
    (archive,) = dist.glob("*.tar.gz")
    run("tar", "-xf", archive, cwd=tmp_path)
    (program,) = tmp_path.glob("usdreach-*/usdreach")
    assert "PASS" in run(program, "check", stool)
    assert archive.name.startswith(run(program, "version").strip().replace(" ", "-") + "-")

"""The catalogue example, on a local cluster."""

import runpy
import shutil
import sys
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import usdreach

IDS = {
    "props/a": "com.example.A.1",
    "props/b": "com.example.straße.1",
    "props/c": "com.example.c.1",
    "robots/a": "COM.EXAMPLE.a.1",
    "robots/again": "com.example.a.1",
    "robots/b": "com.example.STRASSE.1",
}


@pytest.fixture(scope="module")
def script(project):
    return project / "examples" / "dask_catalogue.py"


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def check_catalogue(script, client):
    return lambda *args: runpy.run_path(str(script))["check_catalogue"](client, *args)


@pytest.fixture(autouse=True)
def catalogue(tmp_path, monkeypatch, client):
    monkeypatch.chdir(tmp_path)  # the workers, started earlier, stand elsewhere
    for folder, package_id in IDS.items():
        Path(folder).mkdir(parents=True)
        Path(folder, "root.usda").write_text("#usda 1.0\n")
        assert usdreach.seal(folder, id=package_id, license="MIT").sealed


@pytest.mark.parametrize("paths", [list(IDS), ["props", "robots"], ["props/a", "props", "./props/a", "robots"]])
def test_the_merge_equals_one_run(paths, check_catalogue, tmp_path):
    report = check_catalogue(paths)
    assert report == usdreach.check(tmp_path, no_config=True)
    assert [package.verdict for package in report.packages] == ["pass"] * 3 + ["fail"] * 3


def test_incomplete_outranks_a_duplicate(check_catalogue):
    Path("robots/a/root.usda").write_text("#usda 1.0\ndef {")
    report = check_catalogue(["props/a", "robots/a", "robots/again"])
    assert (report.verdict, [p.verdict for p in report.packages]) == ("incomplete", ["pass", "incomplete", "fail"])


def test_packages_without_an_id_are_no_duplicates(check_catalogue):
    for folder in ("props/a", "props/b"):
        Path(folder, "com.nvidia.simready.packaging.json").unlink()
    report = check_catalogue(["props/a", "props/b"])
    assert [[finding.rule for finding in p.findings] for p in report.packages] == [["definition-missing"]] * 2


def test_settings_reach_the_workers(check_catalogue):
    Path("props/a/spare.png").write_text("spare")
    Path("lenient.toml").write_text('ignore = ["unreachable-file", "bom-unlisted-file"]')
    assert check_catalogue(["props/a"]).verdict == "fail"
    assert check_catalogue(["props/a"], "lenient.toml").verdict == "pass"


def test_the_script_on_its_own_cluster(script, run):
    Path("props/stray.usda").write_text("#usda 1.0\n")
    printed = run(sys.executable, script, "props", "robots", expect=1)
    assert "[package-id-duplicate]" in printed and "FAIL: 3 of 6 packages pass." in printed


def test_the_script_on_a_given_cluster(script, client, run):
    Path("list.txt").write_text("props/a\n\nprops/b\n")
    command = [sys.executable, script, "--scheduler", client.scheduler.address, "@list.txt"]
    assert "PASS: 2 of 2 packages pass." in run(*command)
    shutil.rmtree("props/b")
    assert "does not exist" in run(*command, expect=2)

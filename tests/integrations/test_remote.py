"""Python and the Dask recipe, on a real S3 server."""

import os
import runpy
import shutil
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import usdreach


@pytest.fixture
def bucket(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, project: Path, tool: Callable[[str], str]
) -> Iterator[Path]:
    """The folder that is s3://assets. No setting or credential of the user's is seen."""
    folder = tmp_path / "s3" / "assets"
    folder.mkdir(parents=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name, value in {
        "ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "ACCESS_KEY_ID": "dummy",
        "SECRET_ACCESS_KEY": "dummydummy",
        "EC2_METADATA_DISABLED": "true",
        "CONFIG_FILE": str(tmp_path / "none"),
        "SHARED_CREDENTIALS_FILE": str(tmp_path / "none"),
    }.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    monkeypatch.chdir(tmp_path)
    program = shutil.which("versitygw", path=project / ".cache/bin") or tool("versitygw")
    keys = ["--access", "dummy", "--secret", "dummydummy"]
    with subprocess.Popen([program, "--port", f"127.0.0.1:{port}", *keys, "--quiet", "posix", folder.parent]) as server:
        try:
            while not is_listening(port):
                assert server.poll() is None, "versitygw did not start"
                time.sleep(0.02)
            yield folder
        finally:
            server.kill()


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_check_and_pull(bucket: Path, stool: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(stool, bucket / "stool")
    (package,) = usdreach.check("s3://assets/stool", read_all=True).packages
    assert (package.path, package.verdict) == ("s3://assets/stool", "pass")
    assert package.files == usdreach.check(stool).packages[0].files

    whole = usdreach.pull("s3://assets/stool", "whole")
    assert whole.verdict == usdreach.check("whole").verdict == "pass"
    part = usdreach.pull("s3://assets/stool", "part", roots="geometry/stool.usda")
    size = (stool / "geometry/stool.usda").stat().st_size
    assert part.files == (usdreach.PulledFile(path="geometry/stool.usda", size=size, downloaded=size, verified=True),)

    Path("scene.usda").write_text("#usda 1.0\n(subLayers = [@s3://assets/stool/geometry/stool.usda@])\n")
    collected = usdreach.collect("scene.usda", to="collected", download="s3://assets/stool")
    assert [file.path for file in collected.files] == ["scene.usda", "external/geometry/stool.usda"]

    with pytest.raises(usdreach.UsageError, match="s3://assets/none does not exist"):
        usdreach.audit("s3://assets/none")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "wrong")
    assert usdreach.check("s3://assets/stool").verdict == "incomplete"


def test_two_workers_check_a_bucket(bucket: Path, project: Path) -> None:
    for folder, package_id in {"props/a": "a", "props/b": "b", "robots/a": "A", "robots/c": "c"}.items():
        (bucket / folder).mkdir(parents=True)
        (bucket / folder / "root.usda").write_text("#usda 1.0\n")
        assert usdreach.seal(bucket / folder, id=f"com.example.{package_id}.1", license="MIT").sealed
    (bucket / "robots/c/root.usda").write_text("#usda 1.0 ")
    check_catalogue = runpy.run_path(str(project / "examples/dask_catalogue.py"))["check_catalogue"]
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        report = check_catalogue(client, ["s3://assets/props", "s3://assets/robots"])
    assert report == usdreach.check("s3://assets", no_config=True)
    rules = [[finding.rule for finding in p.findings if finding.severity == "error"] for p in report.packages]
    assert rules == [[], [], ["package-id-duplicate"], ["bom-hash-mismatch"]]

"""What raises, and that nothing but a whole answer comes back as a result."""

import os
from pathlib import Path

import pytest

import usdreach
from usdreach import _binary, _process


@pytest.mark.parametrize(
    ("path", "options", "message"),
    [
        ("nowhere-é", {}, "^nowhere-é does not exist$"),
        ("", {}, "does not exist"),
        ("a\0b", {}, "null"),
        ("stool", {"ignore": ["path-cas"]}, "did you mean path-case"),
        ("stool", {"variables": {"A=B": "c"}}, "cannot hold '='"),
        ("stool", {"jobs": -1}, "must not be negative"),
        ("stool", {"config": "absent.toml"}, "^absent.toml: "),
        ("stool", {"engine": "new"}, "engine version"),
        ("stool", {"sha256": "0" * 64}, "exactly one zip"),
        ("stool", {"registry": Path("stool")}, "no Luma registry"),
        ("nowhere", {"ignore": "lfs-pointer"}, "^nowhere does not exist$"),
    ],
)
def test_bad_usage(path, options, message):
    with pytest.raises(usdreach.UsageError, match=message):
        usdreach.check(path, **options)


@pytest.mark.parametrize(("path", "options"), [("stool", {"output": "x"}), (["stool"], {}), (None, {})])
def test_wrong_keywords_and_types(path, options):
    with pytest.raises(TypeError):
        usdreach.audit(path, **options)


def test_a_remark_becomes_a_warning_at_the_call():
    with pytest.warns(UserWarning, match="lfs-pointer cannot be ignored") as caught:
        assert usdreach.check("stool", ignore="lfs-pointer").verdict == "pass"
    assert caught[0].filename == __file__


def test_a_failed_write_is_an_error():
    with pytest.raises(usdreach.Error, match=r"out\.zip"):
        usdreach.seal("stool", zip="stool-draft/LICENSE.txt/out.zip")


PASS = """echo '{"schema_version": 1, "packages": [], "verdict": "pass"}'"""


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")
@pytest.mark.parametrize(
    "script",
    [
        "exit 0",
        "echo '{}'",
        """echo '{"schema_version": 1, "packages": ['""",
        f"{PASS}; exit 1",
        f"{PASS}; kill -9 $$",
        "echo 'usdreach: a remark\nfatal error: out of memory' >&2; exit 2",
    ],
)
def test_a_broken_run_is_neither_a_result_nor_bad_usage(script, monkeypatch, tmp_path):
    stand_in = tmp_path / "stand-in"
    stand_in.write_text(f"#!/bin/sh\n{script}\n")
    stand_in.chmod(0o755)
    monkeypatch.setattr(_process, "find_binary", lambda: stand_in)
    with pytest.raises(usdreach.Error, match="gave no result") as caught:
        usdreach.check("stool")
    assert not isinstance(caught.value, usdreach.UsageError)


def test_a_missing_binary(monkeypatch):
    monkeypatch.setattr(_binary, "NAME", "no-such-binary")
    _binary.find_binary.cache_clear()
    with pytest.raises(usdreach.Error, match="install the usdreach package again"):
        usdreach.check("stool")

"""These tests use the installed package: run `pip install .` first."""

import shutil
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    """Stand in a fresh folder that holds `stool`, which is sealed, and `stool-draft`, which is a mess."""
    for name in ("stool", "stool-draft"):
        shutil.copytree(EXAMPLES / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)

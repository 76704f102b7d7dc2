from pathlib import Path

import pytest

import usdreach


@pytest.fixture
def root() -> Path:
    for folder in ("work", "library"):
        Path(folder).mkdir()
    Path("work/b.usda").write_text("#usda 1.0\n")
    Path("library/c.usda").write_text("#usda 1.0\n")
    Path("work/a.usda").write_text("#usda 1.0\n(\n    subLayers = [@S:/old/b.usda@, @c.usda@]\n)\n")
    return Path("work/a.usda")


def test_fix_writes_only_when_asked(root: Path) -> None:
    listed = usdreach.fix("work", map={"S:/old": "."})
    assert [(c.file, c.line, c.old, c.new) for c in listed.changes] == [("a.usda", 3, "S:/old/b.usda", "./b.usda")]
    assert not listed.written and "S:/old" in root.read_text()
    assert usdreach.fix("work", map={"S:/old": "."}, write=True).written and "@./b.usda@" in root.read_text()


def test_collect(root: Path) -> None:
    refused = usdreach.collect(root, to="out")
    assert refused.verdict == "fail" and [f.target for f in refused.obstacles] == ["S:/old/b.usda", "c.usda"]
    made = usdreach.collect(root, to="out", guess=True, search_paths=Path("library"))
    assert [file.path for file in made.files] == ["a.usda", "b.usda", "external/library/c.usda"]
    assert made.verdict == "pass" and Path("out/external/library/c.usda").is_file()


def test_a_prefix_cannot_hold_an_equals_sign() -> None:
    with pytest.raises(usdreach.UsageError):
        usdreach.fix("stool", map={"a=b": "c"})

from pathlib import Path

import pytest

import usdreach


def looks(dependencies: usdreach.Dependencies) -> list[str]:
    return [file.path for file in dependencies.files if file.path.startswith("looks/")]


def test_deps_narrow_to_the_variants_in_force() -> None:
    assert looks(usdreach.deps("stool")) == ["looks/oak.usda", "looks/paint.mtlx"]
    assert looks(usdreach.deps("stool", selected=True)) == ["looks/oak.usda"]
    assert looks(usdreach.deps("stool", variants={"finish": "painted"})) == ["looks/paint.mtlx"]
    with pytest.raises(usdreach.UsageError, match="oak and painted"):
        usdreach.deps("stool", variants={"finish": "gold"})


def test_a_profile_comes_from_an_argument_or_the_settings(tmp_path: Path) -> None:
    (settings := tmp_path / "usdreach.toml").write_text('profile = "simready"\n')
    for report in usdreach.audit("stool", profile="simready"), usdreach.audit("stool", config=settings):
        assert {each.spec for each in report.packages[0].findings if each.severity == "error"} == {"SR.004"}
    with pytest.raises(usdreach.UsageError, match="simready and usdz"):
        usdreach.audit("stool", profile="apple")

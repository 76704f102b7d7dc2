"""NVIDIA's own validator, with the plug-in and without."""

import shutil
import sysconfig
from pathlib import Path

import pytest

DEFINITION = "com.nvidia.simready.packaging.json"
THEIRS = [f"--requirement=com.nvidia.simready.PKG.{part}.001" for part in ("DEF", "META", "HASH", "BOM", "CONF")]
OURS = "--requirement=usdreach.PKG.001"
CLI = "from usd_validation_nvidia import cli_main; cli_main()"


@pytest.fixture(scope="module")
def without_usdreach(new_venv):
    """Make an environment of links to this one's packages, which spares installing the validator twice more."""

    def make():
        python = new_venv()
        (packages,) = python.parents[1].glob("lib/*/site-packages")
        for entry in Path(sysconfig.get_path("purelib")).iterdir():
            if "usdreach" not in entry.name:
                (packages / entry.name).symlink_to(entry)
        return python

    return make


@pytest.fixture(scope="module")
def plain(without_usdreach):
    return without_usdreach()


@pytest.fixture(scope="module")
def plugged(without_usdreach, pip_install, wheel):
    python = without_usdreach()
    pip_install(python, "--no-index", f"{wheel}[nvidia]")
    return python


@pytest.fixture
def validate(run, stool):
    def call(python, *args, expect):
        return run(python, "-c", CLI, *args, f"stool/{DEFINITION}", cwd=stool.parent, expect=expect)

    return call


@pytest.fixture
def seal(run, binary, stool):
    def call(*args):
        shutil.rmtree(stool / ".metadata")
        (stool / DEFINITION).unlink()
        run(binary, "seal", stool, "--id=com.example.stool.2", "--license=CC0-1.0", "--root=stool.usda", *args)

    return call


def test_what_seal_writes_passes_until_it_is_tampered_with(plain, validate, seal, stool):
    (stool / "Ünïcode 椅子.txt").write_text("sorted by bytes")
    seal("--keep=*.txt")
    assert "No issues found" in validate(plain, "--no-init-rules", *THEIRS, expect=0)

    texture = stool / "textures" / "oak_rough.png"
    texture.write_bytes(texture.read_bytes()[::-1])
    printed = validate(plain, "--no-init-rules", *THEIRS, expect=1)
    assert "PKG.HASH.001" in printed and "oak_rough.png" in printed


def test_a_whole_package_passes(plugged, validate):
    assert "No issues found" in validate(plugged, "--no-init-rules", *THEIRS, OURS, expect=0)


def test_a_spare_texture_fails_only_with_the_plug_in(plain, plugged, validate, seal, stool):
    shutil.copy(stool / "textures" / "oak_rough.png", stool / "textures" / "spare.png")
    seal("--ignore=unreachable-file")
    assert "No issues found" in validate(plain, "--no-init-rules", *THEIRS, expect=0)
    printed = validate(plugged, "--no-init-rules", *THEIRS, OURS, expect=1)
    assert "textures/spare.png: " in printed and "[unreachable-file]" in printed

    seal("--keep=textures/spare.png")
    assert "No issues found" in validate(plugged, "--no-init-rules", *THEIRS, OURS, expect=0)


def test_the_rule_is_on_by_default(plugged, validate, stool):
    (stool / "unlisted.png").write_text("not in the BOM")
    assert "[bom-unlisted-file]" in validate(plugged, expect=1)


@pytest.mark.parametrize("lenience", [[], ["--exit-zero"], ["--predicate=IsFailure"], ["--predicate=IsError"]])
def test_an_incomplete_verdict_never_passes(lenience, plugged, validate, stool):
    (stool / "looks" / "paint.mtlx").write_text("<materialx><broken")
    (stool.parent / "usdreach.toml").write_text('ignore = ["bom-size-mismatch", "bom-hash-mismatch"]')
    assert "could not" in validate(plugged, "--no-init-rules", OURS, *lenience, expect=1)


@pytest.mark.parametrize("lenience", ["--exit-zero", "--predicate=IsFailure"])
def test_a_run_without_a_verdict_never_passes(lenience, plugged, validate, stool):
    (stool.parent / "usdreach.toml").write_text("kep = []")
    assert "did you mean keep" in validate(plugged, "--no-init-rules", OURS, lenience, expect=1)


def test_the_plug_in_can_be_restarted(plugged, run):
    script = """
from usd_validation_nvidia import PluginManager, RequirementsRegistry
for _ in range(2):
    with PluginManager():
        print("on", RequirementsRegistry().find("usdreach.PKG.001") is not None)
    print("off", RequirementsRegistry().find("usdreach.PKG.001") is not None)
"""
    assert run(plugged, "-c", script).splitlines()[-4:] == ["on True", "off False"] * 2

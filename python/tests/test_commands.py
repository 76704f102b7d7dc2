"""What each function does, and that each keyword reaches the binary."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import usdreach


def rules(package):
    return {finding.rule for finding in package.findings if finding.severity == "error"}


def test_a_whole_package_passes():
    report = usdreach.check("stool")
    (package,) = report.packages
    assert (report.verdict, package.id, package.kind) == ("pass", "com.example.stool.1", "simready")
    assert package.roots == usdreach.Roots(source="declared", entries=("stool.usda",))
    assert usdreach.File(path="stool.usda", size=os.path.getsize("stool/stool.usda"), status="root") in package.files


def test_a_failing_package_is_a_result():
    Path("stool/spare.png").write_text("spare")
    report = usdreach.check("stool")
    assert report.verdict == "fail"
    assert rules(report.packages[0]) >= {"unreachable-file", "bom-unlisted-file"}


def test_an_unreadable_layer_is_a_result():
    Path("stool/looks/oak.usda").write_text("#usda 1.0\ndef {")
    assert usdreach.audit("stool").verdict == "incomplete"


def test_several_paths():
    report = usdreach.audit("stool", "stool-draft")
    assert [(p.path, p.verdict) for p in report.packages] == [("stool", "pass"), ("stool-draft", "fail")]


def test_roots_writes_only_when_asked():
    stored = Path("stool-draft/.metadata/com.nvidia.simready.root_usds.json")
    assert usdreach.roots("stool-draft").entries == ("stool.usda", "stool_v1.usda")
    assert not stored.exists()
    report = usdreach.roots("stool-draft", roots="stool.usda", write=True)
    assert report.written and stored.read_text() == report.document
    assert usdreach.roots("stool-draft", write=True).verdict == "fail"
    assert usdreach.roots("stool-draft", write=True, force=True).written


def test_seal():
    Path("lamp").mkdir()
    Path("lamp/lamp.usda").write_text("#usda 1.0\n")
    request = {"id": "com.example.lamp.1", "license": "MIT", "description": "--force, é"}
    assert usdreach.seal("lamp", dry_run=True, **request).sealed
    assert os.listdir("lamp") == ["lamp.usda"]

    report = usdreach.seal("lamp", zip=Path("lamp.zip"), **request)
    assert all(Path("lamp", written.path).stat().st_size == written.size for written in report.written)
    assert "--force, é" in Path("lamp/com.nvidia.simready.packaging.json").read_text(encoding="utf-8")
    assert zipfile.is_zipfile("lamp.zip") and usdreach.check("lamp.zip").verdict == "pass"

    Path("lamp/lamp.usda").write_text("#usda 1.0\n\n")
    refused = usdreach.seal("lamp")
    assert (refused.sealed, refused.verdict, refused.written) == (False, "fail", ())
    assert "package-changed" in rules(refused.package)
    assert usdreach.seal("lamp", force=True).sealed


def test_deps():
    assert usdreach.deps("stool-draft").verdict == "fail"
    found = usdreach.deps("stool", jobs=1)
    assert found.verdict == "pass" and "LICENSE.txt" not in {file.path for file in found.files}
    assert ("looks/oak.usda", "textures/oak_rough.png") in {(edge.from_, edge.to) for edge in found.edges}


def test_why():
    needed = usdreach.why("stool", Path("textures/oak_rough.png"))
    assert (needed.verdict, needed.chain[0].from_, needed.chain[-1].to) == ("pass", "stool.usda", needed.file)
    spare = usdreach.why("stool", "LICENSE.txt")
    assert (spare.verdict, spare.status, spare.chain) == ("fail", "companion", ())


@pytest.mark.parametrize("keep", ["spare*", ["spare.png", "x,y"], (glob for glob in ["*.png"])], ids=type)
def test_a_list_may_be_one_value_or_any_iterable(keep):
    Path("stool/spare.png").write_text("spare")
    assert usdreach.audit("stool", keep=keep).verdict == "pass"


def test_ignore_and_strict():
    assert usdreach.check("stool", strict=False).verdict == "pass"
    assert usdreach.check("stool", strict=True).verdict == "fail"
    assert usdreach.check("stool", strict=True, ignore="unreachable-file").packages[0].ignored["unreachable-file"] == 2


def test_no_hash():
    texture = Path("stool/textures/oak_rough.png")
    texture.write_bytes(bytes(texture.stat().st_size))
    assert usdreach.check("stool").verdict == "fail"
    (package,) = usdreach.check("stool", no_hash=True).packages
    assert (package.verdict, package.hashes_skipped) == ("pass", True)


def test_variables_and_runtime_modules():
    Path("a.usda").write_text(
        '#usda 1.0\ndef "A" {\n asset a = @`if(${WORN}, "./${LOOK}.png", "./new.png")`@\n asset b = @Acme.mdl@\n}\n'
    )
    Path("a=b.png").write_text("texture")
    found = usdreach.deps("a.usda", variables={"WORN": True, "LOOK": "a=b"}, runtime_modules=["Acme.*"])
    assert (found.verdict, [file.path for file in found.files]) == ("pass", ["a.usda", "a=b.png"])


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege on Windows")
def test_follow_symlinks():
    os.symlink(Path("stool/textures/oak_rough.png").rename("elsewhere").resolve(), "stool/textures/oak_rough.png")
    assert usdreach.check("stool").verdict != "pass"
    assert usdreach.check("stool", follow_symlinks=True).verdict == "pass"


def test_configuration():
    Path("usdreach.toml").write_text("severity.companion-file = 'error'")
    Path("other.toml").write_text("")
    runs = [usdreach.check("stool", **options) for options in ({}, {"config": Path("other.toml")}, {"no_config": True})]
    found = [(report.verdict, report.packages[0].config) for report in runs]
    assert found == [("fail", "usdreach.toml"), ("pass", "other.toml"), ("pass", "")]


@pytest.mark.parametrize("name", ["-h", "--strict", "--", "-", "--color", "two words", "табурет 椅子 🪑"])
@pytest.mark.parametrize("spell", [str, Path, os.fsencode])
def test_any_name_is_a_path(name, spell):
    shutil.move("stool", name)
    assert [(p.path, p.verdict) for p in usdreach.check(spell(name)).packages] == [(name, "pass")]


def test_a_file_or_root_may_start_with_a_dash():
    Path("stool/-é.usda").write_text("#usda 1.0\n")
    assert usdreach.why("stool", "-é.usda", roots=[Path("-é.usda")]).status == "root"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
@pytest.mark.parametrize("spell", [bytes, os.fsdecode])
def test_names_that_are_not_utf8(spell):
    os.rename(b"stool", b"st\xfchl")
    Path(os.fsdecode(b"st\xfchl/alt\xe9.png")).write_text("spare")
    (package,) = usdreach.audit(spell(b"st\xfchl")).packages
    assert package.path == "st\ufffdhl"
    assert [file.path for file in package.files if file.status == "unreachable"] == ["alt\ufffd.png"]
    assert usdreach.why(spell(b"st\xfchl"), spell(b"alt\xe9.png")).status == "unreachable"


def test_extras_are_marked():
    Path("stool/stool.blend").write_text("source")
    assert usdreach.seal("stool", id="com.example.stool.2", keep="*.blend").sealed
    assert [file.path for file in usdreach.check("stool").packages[0].files if file.extra] == ["stool.blend"]


def test_the_module_runs_the_command():
    done = subprocess.run([sys.executable, "-m", "usdreach", "audit", "stool-draft"], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (1, b"")
    assert b"FAIL" in done.stdout


def test_prune_keeps_a_file_with_a_caution():
    report = usdreach.prune("stool-draft", "out", roots="stool.usda")
    assert [(file.path, file.caution) for file in report.kept] == [("textures/paint_colour.png", "meant")]
    assert {file.caution for file in report.left} == {None}
    assert usdreach.Fix(path="../textures/paint_colour.png", sure=False) in {f.fix for f in report.package.findings}
    assert usdreach.prune("stool-draft", "forced", roots="stool.usda", force=True).kept == ()

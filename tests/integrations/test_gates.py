"""Each profile against the validator that it repeats: both must fail the same codes."""

import json
import subprocess
import zipfile
from pathlib import Path

import pytest
from pxr import Sdf, Usd, UsdValidation
from usd_validation_nvidia import IssueSeverity, RequirementsRegistry, ValidationEngine

Files = dict[str, str | None]

PROVENANCE = {
    **dict.fromkeys(["author", "asset_name", "asset_type", "asset_license", "category", "source_file"], "a"),
    "usd_date_generated": "2026-03-02",
    "qcode": "Q1",
    "rigid_body_count": 0,
    "asset_extents": [1, 0.5, 0],
    "mass": 2.5,
}
STATED = 'upAxis = "Y"\nmetersPerUnit = 1'
THUMBNAIL = "a/.thumbs/256x256/root.usd.png"


def layer(head: str = STATED, metadata: str = "", body: str = "", kind: str = "Xform") -> str:
    return f'#usda 1.0\n(\ndefaultPrim = "A"\n{head}\n)\ndef {kind} "A" (\n{metadata}\n)\n{{\n{body}\n}}\n'


def uses(path: str, head: str = STATED) -> str:
    return layer(head, body=f"asset file = @{path}@")


def in_variant(selected: str, metadata: str) -> str:
    body = f'variantSet "v" = {{\n"x" ({metadata}) {{\n}}\n"y" {{\n}}\n}}'
    return layer(metadata=f'variantSets = "v"\nvariants = {{string v = "{selected}"}}', body=body)


def sidecar(*without: str, **changed: object) -> Files:
    fields = {name: value for name, value in {**PROVENANCE, **changed}.items() if name not in without}
    return {"a/root.json": json.dumps(fields)}


def custom(entries: str, *without: str) -> Files:
    return {"a/root.usd": layer(f"customLayerData = {{\n{entries}\n}}"), **sidecar(*without)}


def naming(path: str, *files: str) -> Files:
    return {"a/root.usd": uses(path), **dict.fromkeys(files, "pixels")}


def identified(path: str) -> Files:
    return {"a/root.usd": layer(metadata=f"assetInfo = {{asset identifier = @{path}@}}")}


SIMREADY: dict[str, tuple[Files, str]] = {
    "whole": (naming("./t.png", "a/t.png"), ""),
    "up and back": (naming("../a/t.png", "a/t.png"), ""),
    "tiles": (naming("./t.<UDIM>.png", "a/t.1001.png", "a/t.1101.png"), ""),
    "bare module": (naming("OmniPBR.mdl"), ""),
    "expression": (
        {"a/root.usd": uses('`"./${T}.png"`', 'expressionVariables = {string T = "t"}'), "a/t.png": "x"},
        "",
    ),
    "anchored identifier": (identified("./root.usd"), ""),
    "bare path": (naming("t.png", "a/t.png"), "AA.001"),
    "module in a folder": (naming("nvidia/core_definitions.mdl"), "AA.001"),
    "above the root": (naming("../t.png", "t.png"), "AA.001"),
    "missing": (naming("./t.png"), "AA.001"),
    "lower-case tiles": (naming("./t.<udim>.png", "a/t.1001.png"), "AA.001"),
    "only high tiles": (naming("./t.<UDIM>.png", "a/t.1101.png"), "AA.001"),
    "bare identifier": (identified("root.usd"), "AA.001"),
    "stale identifier": (identified("./old.usd"), "AA.001"),
    "unselected variant": ({"a/root.usd": in_variant("y", "references = @b.usd@"), "a/b.usd": layer()}, "AA.001"),
    "no thumbnail": ({THUMBNAIL: None}, "SR.002"),
    "thumbnail without .usd": ({THUMBNAIL: None, "a/.thumbs/256x256/root.png": "x"}, "SR.002"),
    "split": (custom("float3 asset_extents = (1, 2, 3)\nint mass = 4", "asset_extents", "mass"), ""),
    "nested": (custom('dictionary SimReady_Metadata = {token author = "me"}', "author"), ""),
    "nested as text": (custom("string SimReady_Metadata = '{\"mass\": 1}'", "mass"), ""),
    "weightless material": ({"a/root.usd": layer(kind="Material"), **sidecar(mass=0)}, ""),
    "weightless prop": (sidecar(mass=0), "SR.004"),
    "no provenance": ({"a/root.json": None}, "SR.004"),
    "one field absent": (sidecar("category"), "SR.004"),
    "twice": (custom('string author = "a"'), "SR.004"),
    "own field twice": ({**custom("int n = 1"), **sidecar(n=1)}, "SR.004"),
    "blank": (sidecar(author=" "), "SR.004"),
    "asset for a string": ({**custom("asset source_file = @./t.png@", "source_file"), "a/t.png": "x"}, "SR.004"),
    "code": (sidecar(qcode="q1"), "SR.004"),
    "count with a point": (sidecar(rigid_body_count=1.0), "SR.004"),
    "count as a truth": (custom("bool rigid_body_count = 1", "rigid_body_count"), "SR.004"),
    "two extents": (sidecar(asset_extents=[1, 2]), "SR.004"),
    "negative extent": (custom("double3 asset_extents = (1, -2, 3)", "asset_extents"), "SR.004"),
    "byte-order mark": ({"a/root.json": "\ufeff" + json.dumps(PROVENANCE)}, "SR.004"),
    "a list": ({"a/root.json": "[]"}, "SR.004"),
}

USDZ: dict[str, tuple[Files, str]] = {
    "whole": ({"root.usd": uses("./t.png"), "t.png": "x", "s.wav": "x", "t.avif": "x"}, ""),
    "tiles": ({"root.usd": uses("./t.<UDIM>.png"), "t.1001.png": "x"}, ""),
    "absent prim, unselected": ({"root.usd": in_variant("y", "references = </Gone>")}, ""),
    "absent prim, selected": ({"root.usd": in_variant("x", "references = </Gone>")}, "CompositionErrorTest"),
    "tga": ({"root.usd": uses("./t.tga"), "t.tga": "x"}, "FileExtensionValidator"),
    "capitals": ({"root.usd": uses("./t.PNG"), "t.PNG": "x"}, "FileExtensionValidator"),
    "unused licence": ({"root.usd": layer(), "LICENSE": "x"}, "FileExtensionValidator"),
    "module": ({"root.usd": uses("OmniPBR.mdl")}, "MissingReferenceValidator"),
    "lower-case tiles": ({"root.usd": uses("./t.<udim>.png"), "t.1001.png": "x"}, "MissingReferenceValidator"),
    "no axis": ({"root.usd": layer("metersPerUnit = 1")}, "StageMetadataChecker"),
    "unit in a sublayer": (
        {"root.usd": layer('upAxis = "Z"\nsubLayers = [@./b.usd@]'), "b.usd": layer()},
        "StageMetadataChecker",
    ),
    "wrong default prim": ({"root.usd": layer().replace('= "A"', '= "B"')}, "StageMetadataChecker"),
    "no prims": ({"root.usd": f"#usda 1.0\n(\n{STATED}\n)\n"}, "StageMetadataChecker"),
    "unaligned": ({"root.usd": layer()}, "UsdzPackageValidator"),
}


def write(folder: Path, files: Files, form: str) -> None:
    for name, text in files.items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        if text is not None and name.endswith(".usd"):
            scene = Sdf.Layer.CreateAnonymous(".usda")
            assert scene.ImportFromString(text) and scene.Export(str(path), args={"format": form})
        elif text is not None:
            path.write_text(text, encoding="utf-8")


def our_codes(binary: Path, profile: str, *where: object) -> set[str]:
    command = [
        binary,
        "audit",
        *where,
        "--profile",
        profile,
        "--no-config",
        "--ignore=unreachable-file",
        "--format=json",
    ]
    done = subprocess.run(list(map(str, command)), capture_output=True, check=False)
    (package,) = json.loads(done.stdout)["packages"]
    codes = {finding["spec"] for finding in package["findings"] if finding["severity"] == "error"}
    assert done.returncode == int(bool(codes))
    return codes


@pytest.mark.parametrize("form", ["usda", "usdc"])
@pytest.mark.parametrize("case", SIMREADY)
def test_simready(case: str, form: str, binary: Path, tmp_path: Path) -> None:
    files, want = SIMREADY[case]
    write(tmp_path, {"a/root.usd": layer(), THUMBNAIL: "pixels", **sidecar(), **files}, form)
    engine = ValidationEngine(init_rules=False)
    for code in ("com.nvidia.usd.AA.001", "com.nvidia.simready.SR.002", "com.nvidia.simready.SR.004"):
        engine.enable_requirement(RequirementsRegistry().find_requirement(code))
    issues = engine.validate(str(tmp_path / "a/root.usd")).issues()
    failed = [issue for issue in issues if issue.severity in (IssueSeverity.FAILURE, IssueSeverity.ERROR)]
    theirs = {issue.requirement.code[-len("AA.001") :] for issue in failed}
    assert our_codes(binary, "simready", tmp_path, "--root=a/root.usd") == theirs == set(want.split())


@pytest.mark.parametrize("form", ["usda", "usdc"])
@pytest.mark.parametrize("case", USDZ)
def test_usdz(case: str, form: str, binary: Path, tmp_path: Path) -> None:
    (files, want), archive = USDZ[case], tmp_path / "a.usdz"
    write(tmp_path / "in", files, form)
    if case == "unaligned":
        with zipfile.ZipFile(archive, "w") as plain:
            plain.write(tmp_path / "in/root.usd", "root.usd")
    else:
        with Sdf.ZipFileWriter.CreateNew(str(archive)) as writer:
            for name in files:
                writer.AddFile(str(tmp_path / "in" / name), name)
    codes = {code for _, code in USDZ.values() if code}
    registry = UsdValidation.ValidationRegistry()
    names = [each.name for each in registry.GetAllValidatorMetadata() if each.name.split(":")[1] in codes]
    errors = UsdValidation.ValidationContext(registry.GetOrLoadValidatorsByName(names)).Validate(
        Usd.Stage.Open(str(archive))
    )
    theirs = {error.GetValidator().GetMetadata().name.split(":")[1] for error in errors}
    assert our_codes(binary, "usdz", archive) == theirs == set(want.split())

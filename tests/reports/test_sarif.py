import json
import os
from urllib.parse import unquote_to_bytes

import pytest
from jsonschema import Draft7Validator, FormatChecker
from report_inputs import DEFINITION, HOSTILE_NAMES, archive, layer, package, write
from sarif.loader import load_sarif_file


@pytest.fixture(scope="module")
def official_schema(npm_project):
    path = npm_project / "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"
    # Naming the formats makes it an error if their checker is not installed.
    return Draft7Validator(json.loads(path.read_text()), format_checker=FormatChecker(["uri", "uri-reference"]))


@pytest.fixture
def results(report):
    return lambda *args, **options: json.loads(report("sarif", *args, **options))["runs"][0]["results"]


def location(result):
    physical = result["locations"][0]["physicalLocation"]
    return physical["artifactLocation"]["uri"], physical["region"]


def fingerprints(results):
    return [result["partialFingerprints"]["usdreachFinding/v1"] for result in results]


def test_the_official_schema_accepts_it(report, official_schema, case):
    assert list(official_schema.iter_errors(json.loads(report("sarif", *case[1])))) == []


def test_a_consumer_sees_every_finding_and_the_verdict(report, findings, case, tmp_path):
    verdict, args = case
    text = report("sarif", *args, verdict=verdict)
    (tmp_path / "a.sarif").write_text(json.dumps(json.loads(text)))
    records = load_sarif_file(str(tmp_path / "a.sarif")).get_records()
    assert sorted((r["Code"], r["Severity"]) for r in records) == sorted(
        (f["rule"], f["severity"]) for f in findings(*args)
    )
    assert any(r["Severity"] == "error" for r in records) == (verdict != "pass")
    (run,) = json.loads(text)["runs"]
    assert run["properties"]["verdict"] == verdict
    assert run["invocations"][0]["executionSuccessful"] == (verdict != "incomplete")


def test_results_lead_to_rules_with_help(report):
    (run,) = json.loads(report("sarif", "check", "."))["runs"]
    rules = run["tool"]["driver"]["rules"]
    assert [rules[result["ruleIndex"]]["id"] for result in run["results"]] == [r["ruleId"] for r in run["results"]]
    assert all("To mend it: " in rule["help"]["text"] and "<" not in rule["help"]["markdown"] for rule in rules)


def test_every_location_is_a_file_of_the_repository(results, repository):
    paths = {os.fsdecode(unquote_to_bytes(location(result)[0])) for result in results("check", ".")}
    assert [path for path in paths if not (repository / path).is_file()] == []
    assert paths >= {f"assets/hostile ##[error]%,&/{name}" for name in HOSTILE_NAMES}


WHOLE_FILE = {"startLine": 1}
FIRST_PATH = {"startLine": 3, "startColumn": 12, "endColumn": 24}


@pytest.mark.parametrize(
    ("args", "text", "uri", "region"),
    [
        ("check messy", "root.usda:3:12: ./gone.png", "messy/root.usda", FIRST_PATH),
        ("audit messy/root.usda", "root.usda:3:12: ./gone.png", "messy/root.usda", FIRST_PATH),
        ("check messy", "a[1].usdz[sub/b.usdz[inner.usda]]:4:12: ", "messy/a%5B1%5D.usdz", WHOLE_FILE),
        ("check zips/one.zip", "root.usda:3:12: ", "zips/one.zip", WHOLE_FILE),
        ("check zips/two.zip", "root.usda:3:12: ", "zips/two.zip", WHOLE_FILE),
        ("check zips", "two.zip/stray.usda: ", "zips/two.zip", WHOLE_FILE),
        ("check warned --root gone.usda", "the root gone.usda", f"warned/{DEFINITION}", WHOLE_FILE),
        ("check undefined", DEFINITION, "undefined/root.usda", WHOLE_FILE),
        ("audit empty", "no ", "empty", WHOLE_FILE),
    ],
)
def test_locations(results, args, text, uri, region):
    found = [location(result) for result in results(*args.split()) if text in result["message"]["text"]]
    assert found
    assert found == [(f"assets/{uri}", region)] * len(found)


def test_the_way_to_a_package_changes_no_location_or_fingerprint(results, repository, tmp_path):
    def placed(found):
        return list(zip(map(location, found), fingerprints(found), strict=True))

    usual = placed(results("check", "messy"))
    assert placed(results("check", ".", cwd=repository / "assets/messy")) == usual
    assert placed(results("check", repository / "assets/messy", cwd=repository)) == usual
    assert placed(results("check", repository / "assets/messy", cwd=tmp_path)) == usual
    if os.name != "nt":
        (tmp_path / "link").symlink_to(repository / "assets/messy")
        assert placed(results("check", tmp_path / "link")) == usual


def test_a_file_outside_the_repository_has_an_absolute_uri(results, tmp_path):
    write(tmp_path, {"my assets/a.usda": layer("./gone.png")})
    result = results("audit", tmp_path / "my assets")[0]
    artifact = result["locations"][0]["physicalLocation"]["artifactLocation"]
    assert artifact == {"uri": (tmp_path / "my assets/a.usda").as_uri()}


def test_fingerprints_outlive_edits_and_other_findings(results, tmp_path):
    write(tmp_path, {"a.usda": layer("./gone.png"), "spare.png": "1"})
    before = fingerprints(results("audit", ".", cwd=tmp_path))
    moved = layer("./gone.png").replace("{\n", "{\nasset new = @./lost.png@\n")
    write(tmp_path, {"a.usda": moved, "spare.png": "larger"})
    assert fingerprints(results("audit", ".", cwd=tmp_path))[1:] == before


def test_applying_a_fix_mends_the_path(report, official_schema, tmp_path):
    text = layer("./Öl/A.bin").replace("asset a0", 'string é = "木"; asset a0')
    write(tmp_path, {"a.usda": text, "Öl/a.bin": "1"})
    document = json.loads(report("sarif", "audit", ".", cwd=tmp_path, verdict="fail"))
    assert list(official_schema.iter_errors(document)) == []
    (edit,) = document["runs"][0]["results"][0]["fixes"][0]["artifactChanges"][0]["replacements"]
    region, lines = edit["deletedRegion"], text.split("\n")
    line = lines[region["startLine"] - 1]
    mended = line[: region["startColumn"] - 1] + edit["insertedContent"]["text"] + line[region["endColumn"] - 1 :]
    write(tmp_path, {"a.usda": text.replace(line, mended)})
    report("sarif", "audit", ".", cwd=tmp_path, verdict="pass")


def test_fingerprints_differ(results, tmp_path):
    twins = {f"{name}/{path}": text for name in "ab" for path, text in package(name, {"root.usda": layer()}).items()}
    write(tmp_path, {"twins.zip": archive(twins)})
    found = fingerprints(results("check", ".", tmp_path))
    assert len(set(found)) == len(found) > 20


def test_names_make_no_placeholder_or_link(results):
    texts = "\n".join(result["message"]["text"] for result in results("check", "hostile ##[error]%,&"))
    assert "'{{0}}'" in texts
    assert r"\[x\](y)" in texts

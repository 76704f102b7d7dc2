import json

import pytest
from jsonschema import Draft202012Validator
from report_inputs import PROJECT

SCHEMA = json.loads((PROJECT / "docs/report.schema.json").read_text())
WHOLE = Draft202012Validator(SCHEMA)
LINE = Draft202012Validator({"$defs": SCHEMA["$defs"], "$ref": "#/$defs/line"})


def test_the_schema_is_one():
    assert list(Draft202012Validator(Draft202012Validator.META_SCHEMA).iter_errors(SCHEMA)) == []


def test_reports_validate_and_lines_hold_the_same(report, case):
    verdict, args = case
    whole = json.loads(report("json", *args))
    lines = [json.loads(line) for line in report("ndjson", *args).splitlines()]
    WHOLE.validate(whole)
    for line in lines:
        LINE.validate(line)
    assert whole["verdict"] == verdict
    assert lines == [{"schema_version": 1, **package} for package in whole["packages"]]


def test_the_samples_hold_every_kind_of_package(report):
    kinds = {package["kind"] for package in json.loads(report("json", "check", "."))["packages"]}
    assert kinds == set(SCHEMA["$defs"]["package"]["properties"]["kind"]["enum"])


@pytest.mark.parametrize(
    "damage",
    [{"verdict": "ok"}, {"files": None}, {"files": [{"path": "a"}]}, {"findings": [{}]}, {"schema_version": 2}],
    ids=str,
)
def test_a_damaged_line_is_refused(report, damage):
    assert not LINE.is_valid(json.loads(report("ndjson", "check", "messy")) | damage)

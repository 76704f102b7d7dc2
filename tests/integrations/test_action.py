"""The GitHub Action: its schema, and its steps run as the runner would run them."""

import json
import re
import sys
from xml.etree import ElementTree

import pytest
import yaml


@pytest.fixture(scope="module")
def action(project):
    return yaml.safe_load((project / "action.yml").read_text())


@pytest.fixture(scope="module")
def run_step(action, clone, bare_env, tmp_path_factory, run):
    """Run one step, and return what it printed and its outputs."""

    def call(step_id, context, **options):
        (step,) = (step for step in action["runs"]["steps"] if step["id"] == step_id)
        temp = tmp_path_factory.mktemp("runner temp")
        (temp / "step.sh").write_text(step["run"])
        (temp / "output").touch()
        env = {name: context[re.fullmatch(r"\${{ (\S+) }}", value)[1]] for name, value in step.get("env", {}).items()}
        env |= {
            "RUNNER_OS": "Linux",
            "RUNNER_TEMP": temp,
            "GITHUB_OUTPUT": temp / "output",
            "GITHUB_ACTION_PATH": clone,
        }
        shell = [step["shell"], "--noprofile", "--norc", "-eo", "pipefail"]
        printed = run(*shell, temp / "step.sh", env=bare_env | env, **options)
        return printed, dict(line.split("=", 1) for line in (temp / "output").read_text().splitlines())

    return call


@pytest.fixture(scope="module")
def built(run_step, tmp_path_factory):
    return run_step("build", {}, cwd=tmp_path_factory.mktemp("workspace"))[1]


@pytest.fixture
def judge(action, run_step, built, stool):
    def call(expect, cwd=stool.parent, **inputs):
        context = {f"inputs.{name}": inputs.get(name, spec["default"]) for name, spec in action["inputs"].items()}
        context["steps.build.outputs.binary"] = built["binary"]
        printed, outputs = run_step("judge", context, cwd=cwd, expect=expect)
        return printed, outputs.get("verdict")

    return call


def test_the_schema(project, run):
    schema = "--builtin-schema=vendor.github-actions"
    assert "ok" in run(sys.executable, "-m", "check_jsonschema", schema, project / "action.yml")


def test_no_script_holds_an_expression(action):
    assert [step["id"] for step in action["runs"]["steps"] if "${{" in step["run"]] == []


def test_the_defaults_pass_a_whole_package(judge):
    assert judge(0)[1] == "pass"


def test_a_failing_package_is_annotated_and_reported(judge, stool):
    (stool / "spare.png").write_text("spare")
    printed, verdict = judge(1, sarif="out/a b.sarif", junit="-junit.xml", html="report.html")
    assert verdict == "fail" and re.search(r"^::error .*file=stool/spare\.png", printed, re.MULTILINE)
    results = json.loads((stool.parent / "out" / "a b.sarif").read_text())["runs"][0]["results"]
    assert "unreachable-file" in {result["ruleId"] for result in results}
    assert ElementTree.parse(stool.parent / "-junit.xml").find(".//failure") is not None
    assert "spare.png" in (stool.parent / "report.html").read_text()


def test_a_report_inside_the_package_does_not_fail_it(judge, stool):
    assert judge(0, cwd=stool, sarif="report.sarif", html="report.html")[1] == "pass"


def test_incomplete(judge, stool):
    (stool / "looks" / "oak.usda").write_text("#usda 1.0\ndef {")
    assert judge(3, command="audit", paths="stool", junit="junit.xml")[1] == "incomplete"


def test_each_line_is_one_argument(judge, stool):
    name = "-my $HOME 'stool' *"
    (stool.rename(stool.with_name(name)) / "my notes.psd").write_text("kept")
    inputs = {"command": "audit", "paths": f"\n  {name} \r\n\n"}
    assert judge(1, **inputs)[1] == "fail"
    assert judge(0, args="--jobs=1\r\n--keep\nmy notes.*\n", **inputs)[1] == "pass"


@pytest.mark.parametrize("inputs", [{"command": "help"}, {"paths": ""}, {"paths": "nowhere"}, {"args": "--strikt"}])
def test_bad_inputs_fail_without_a_verdict(inputs, judge):
    assert judge(2, **inputs)[1] is None

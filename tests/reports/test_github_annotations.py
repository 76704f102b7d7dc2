import json
import re
import subprocess
from urllib.parse import unquote

from report_inputs import HOSTILE_NAMES

# Writes the commands on standard input again, with GitHub's own library.
REWRITE = """
import * as core from "@actions/core";
import { readFileSync } from "node:fs";
for (const { name, message, title, file, line, col } of JSON.parse(readFileSync(0, "utf8")))
  core[name](message, { title, file, startLine: line, startColumn: col });
"""


def commands(text):
    """Reads lines as the runner does: it obeys :: at the start of a line, and otherwise ##[ anywhere."""
    found = []
    for line in text.splitlines():
        if match := re.match(r"\s*::(\S+?)(?: (.*?))?::(.*)", line):
            properties = dict(pair.split("=", 1) for pair in match[2].split(","))
            found.append({"name": match[1], "message": match[3], **properties})
        else:
            assert "##[" not in line
    return [{key: unquote(value) for key, value in command.items()} for command in found]


def test_there_is_one_command_for_each_finding_and_one_for_a_bad_verdict(report, findings, case):
    verdict, args = case
    found = commands(report("github", *args, verdict=verdict))
    if verdict != "pass":
        last = found.pop()
        assert (last["name"], last["message"].split(":")[0]) == ("error", verdict.upper())
    assert sorted((c["title"], c["name"]) for c in found) == sorted(
        (f["rule"], f["severity"].replace("note", "notice")) for f in findings(*args)
    )


def test_githubs_library_writes_the_same_bytes(report, npm_project, tool):
    text = report("github", "check", ".")
    script = [tool("node"), "--input-type=module", "--eval", REWRITE]
    given = json.dumps(commands(text)).encode()
    theirs = subprocess.run(script, cwd=npm_project, input=given, capture_output=True, check=True).stdout.decode()
    assert theirs.splitlines() == [line for line in text.splitlines() if line.startswith("::")]


def test_names_arrive_whole(report):
    found = commands(report("github", "check", "hostile ##[error]%,&"))
    spare = [c for c in found if c["title"] == "unreachable-file"]
    assert {c["file"] for c in spare} == {f"assets/hostile ##[error]%,&/{shown}" for shown in HOSTILE_NAMES.values()}
    assert not any("line" in c for c in spare)


def test_a_line_is_given_only_in_the_findings_own_file(report):
    missing = [c for c in commands(report("github", "check", "messy")) if c["title"] == "missing-dependency"]
    assert [(c["file"], c.get("line"), c.get("col")) for c in missing] == [
        ("assets/messy/a[1].usdz", None, None),
        ("assets/messy/root.usda", "3", "12"),
    ]


def test_what_could_not_be_read_comes_first(report):
    assert commands(report("github", "check", "cut", "--strict"))[0]["title"] == "unreadable-file"


def test_quiet_leaves_only_errors(report):
    assert report("github", "check", "warned", "--quiet") == ""
    assert {c["name"] for c in commands(report("github", "check", "messy", "--quiet"))} == {"error"}

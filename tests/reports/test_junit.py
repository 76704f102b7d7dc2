from junitparser import Error, Failure, JUnitXml
from junitparser.cli import verify
from report_inputs import HOSTILE_NAMES


def parse(text):
    return JUnitXml.fromstring(text.encode())


def outcomes(suite):
    return {case.name: [type(result) for result in case.result] for case in suite}


def test_a_consumer_passes_only_a_pass(report, case, tmp_path):
    verdict, args = case
    (tmp_path / "a.xml").write_bytes(report("junit", *args, verdict=verdict).encode())
    assert verify([str(tmp_path / "a.xml")]) == (verdict != "pass")
    assert (JUnitXml.fromfile(str(tmp_path / "a.xml")).errors > 0) == (verdict == "incomplete")


def test_totals_are_those_of_the_cases_and_no_two_cases_share_a_name(report):
    xml = parse(report("junit", "check", "."))

    def totals():
        return [(part.tests, part.failures, part.errors) for part in [xml, *xml]]

    written = totals()
    xml.update_statistics()
    assert written == totals()
    assert len({(case.classname, case.name) for suite in xml for case in suite}) == xml.tests


def test_each_rule_is_a_case(report):
    stool, messy, cut = parse(report("junit", "check", "stool", "messy", "cut"))
    assert outcomes(stool) == {"verdict": [], "companion-file (note)": []}
    assert outcomes(cut).items() >= {"verdict": [Error], "unreadable-file": [Error]}.items()
    assert outcomes(messy)["bom-absent (warning)"] == []
    assert outcomes(messy)["unreachable-file"] == [Failure]
    (spare,) = next(case for case in messy if case.name == "unreachable-file").result
    assert [line.split(":")[0] for line in spare.text.splitlines()[:2]] == [
        "messy/tex/old/bark.png",
        "messy/tex/old/moss.png",
    ]


def test_names_stay_text(report):
    (suite,) = parse(report("junit", "check", "hostile ##[error]%,&"))
    (spare,) = next(case for case in suite if case.name == "unreachable-file").result
    assert suite.name == "hostile ##[error]%,&"
    for shown in HOSTILE_NAMES.values():
        assert f"{suite.name}/{shown}: ".replace("\uffff", r"\uffff") in spare.text

"""The result classes mirror the JSON, and behave as values."""

import dataclasses
import json
import pickle
import re
import subprocess
from pathlib import Path

import pytest

import usdreach
from usdreach._binary import find_binary
from usdreach._decode import decoder

TOP = Path(__file__).resolve().parents[2]
CLASSES = [name for name in usdreach.__all__ if dataclasses.is_dataclass(getattr(usdreach, name))]
# Only the Go API can ask for these; the command's JSON never holds them.
GO_ONLY = {"Package": {"edges"}, "Finding": {"excerpt"}}
CALLS = [
    ("check", "stool"),
    ("audit", "stool-draft"),
    ("roots", "stool-draft"),
    ("seal", "stool"),
    ("deps", "stool-draft"),
    ("why", "stool", "textures/oak_rough.png"),
]


def test_the_public_names():
    public = {name for name in vars(usdreach) if not name.startswith("_")}
    writing = {"prune", "fix", "collect", "pull"}
    assert public == set(usdreach.__all__) == {*CLASSES, *(call[0] for call in CALLS), *writing, "Error", "UsageError"}


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_has_the_fields_of_its_go_type(name):
    """The source shows the fields that are left out when empty, which no sample is sure to hold."""
    source = "".join(
        path.read_text(encoding="utf-8") for name in ("reach", "graph") for path in (TOP / name).glob("*.go")
    )
    (body,) = re.findall(rf"^type {name} struct {{$(.*?)^}}", source, re.DOTALL | re.MULTILINE)
    tags = {key: bool(omitted) for key, omitted in re.findall(r'`json:"(\w+)(,omit\w+)?"`', body)}
    expected = {key: omitted for key, omitted in tags.items() if key not in GO_ONLY.get(name, ())}
    has_default = {
        field.name.removesuffix("_"): (field.default, field.default_factory) != (dataclasses.MISSING,) * 2
        for field in dataclasses.fields(getattr(usdreach, name))
    }
    assert has_default == expected


def assert_holds(result, document):
    if dataclasses.is_dataclass(result):
        for key, value in document.items():
            assert_holds(getattr(result, "from_" if key == "from" else key), value)
    elif isinstance(document, list):
        assert isinstance(result, tuple)
        for pair in zip(result, document, strict=True):
            assert_holds(*pair)
    else:
        assert result == document


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0])
def test_a_result_is_the_json_as_a_frozen_value(call):
    result = getattr(usdreach, call[0])(*call[1:])
    printed = subprocess.run([find_binary(), *call, "--format=json"], capture_output=True, check=False).stdout
    assert_holds(result, json.loads(printed))

    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and hash(copy) == hash(result)
    assert json.loads(json.dumps(dataclasses.asdict(result)))["verdict"] == result.verdict
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.verdict = "pass"
    with pytest.raises(TypeError, match="compare its verdict"):
        bool(result)


def test_added_fields_are_passed_over():
    document = {"path": "a.png", "size": 1, "status": "reachable", "colour": {"of": "the future"}}
    assert decoder(usdreach.File)(document) == usdreach.File(path="a.png", size=1, status="reachable")

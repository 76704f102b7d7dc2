"""Answers, one line each, what OpenUSD makes of the expressions on standard input.

Input: {"vars": {...}, "expressions": [...]}. Strings in answers are hex, as at() can cut a character in two.
"""

import importlib
import json
import locale
import sys
from typing import Any

NOT_INSTALLED = 77


def to_usd(vt: Any, value: Any) -> Any:
    if not isinstance(value, list):
        return 0.5 if isinstance(value, dict) else value
    if not value or isinstance(value[0], str):
        return vt.StringArray(value)
    return vt.BoolArray(value) if isinstance(value[0], bool) else vt.Int64Array(value)


def describe(value: Any) -> str:
    if value is None:
        return "None"
    if isinstance(value, str):
        return "x" + value.encode().hex()
    if isinstance(value, int):
        return str(value).lower()
    return "[" + " ".join(describe(item) for item in value) + "]"


def answer(pxr: Any, text: str, variables: dict[str, Any]) -> str:
    expression = pxr.Sdf.VariableExpression(text)
    if not expression:
        return "syntax"
    try:
        result = expression.Evaluate(variables)
        return "error" if result.errors else describe(result.value)
    except UnicodeDecodeError:
        return "not UTF-8"
    except pxr.Tf.ErrorException:
        # Comparing two empty lists trips an assertion in OpenUSD.
        return "assertion"


def main() -> int:
    try:
        for name in ("Sdf", "Tf", "Usd", "Vt"):
            importlib.import_module("pxr." + name)
    except ImportError:
        return NOT_INSTALLED
    pxr = importlib.import_module("pxr")
    if pxr.Usd.GetVersion() < (0, 26, 11):
        return NOT_INSTALLED
    # Ranges in patterns follow the locale.
    locale.setlocale(locale.LC_COLLATE, "C")
    request = json.load(sys.stdin.buffer)
    variables = {name: to_usd(pxr.Vt, value) for name, value in request["vars"].items()}
    for text in request["expressions"]:
        print(answer(pxr, text, variables))
    return 0


if __name__ == "__main__":
    sys.exit(main())

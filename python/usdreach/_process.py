"""Runs the binary, and tells a result from a failure to give one."""

import json
import subprocess
import warnings
from collections.abc import Sequence
from typing import TypeVar

from ._binary import find_binary
from ._decode import decoder
from ._errors import Error, UsageError
from ._results import Judged

Result = TypeVar("Result", bound=Judged)

EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}
EXIT_USAGE = 2
MESSAGE_PREFIX = "usdreach: "
# Keeps a console from flashing up inside a Windows application.
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def run(kind: type[Result], command: str, arguments: Sequence[str]) -> Result:
    line = [str(find_binary()), command, "--format=json", "--quiet", *arguments]
    try:
        done = subprocess.run(line, stdin=subprocess.DEVNULL, capture_output=True, check=False, creationflags=NO_WINDOW)
    except ValueError as error:  # a NUL, or a character that file names cannot hold here
        raise UsageError(str(error)) from error
    except OSError as error:
        raise Error(f"cannot run {line[0]}: {error.strerror}") from error

    stderr = done.stderr.decode("utf-8", "replace").strip()
    messages = [text.removeprefix(MESSAGE_PREFIX) for text in stderr.split("\n") if text.startswith(MESSAGE_PREFIX)]
    # A crash of the Go runtime ends with the same code, but not with a message of ours.
    if done.returncode == EXIT_USAGE and messages and stderr.endswith(messages[-1]):
        raise UsageError(messages[-1])
    result = _parse(kind, done.stdout)
    if result is None or EXIT_CODES.get(result.verdict) != done.returncode:
        raise Error(f"usdreach {command} gave no result (exit code {done.returncode}): {stderr or 'it said nothing'}")
    for message in messages:
        warnings.warn(message, stacklevel=3)
    return result


def _parse(kind: type[Result], output: bytes) -> Result | None:
    try:
        result: Result = decoder(kind)(json.loads(output))
    except (ValueError, TypeError):
        return None
    return result

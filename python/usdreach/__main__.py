"""`python -m usdreach` runs the command, for an environment whose scripts are not on PATH."""

import os
import signal
import subprocess
import sys

from ._binary import find_binary
from ._errors import Error

EXIT_INCOMPLETE = 3


def main() -> int:
    try:
        line = [str(find_binary()), *sys.argv[1:]]
        if os.name != "nt":
            os.execv(line[0], line)
        # Windows cannot replace a process. Ctrl-C reaches the child too, whose exit code says so.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.run(line, check=False).returncode
    except (Error, OSError) as error:
        print(f"usdreach: {error}", file=sys.stderr)
        return EXIT_INCOMPLETE


if __name__ == "__main__":
    sys.exit(main())

"""What the figures were measured on."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path


def cores() -> int:
    return len(os.sched_getaffinity(0))


def describe() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = match[1] if (match := re.search(r"^model name\s*: (.*)", processor, re.MULTILINE)) else platform.machine()
    extensions = [flag for flag in ("avx2", "avx512f", "sha_ni", "sha2") if flag in processor.split()]
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    openssl = subprocess.run(["openssl", "version"], check=True, capture_output=True, text=True).stdout.split()[:2]
    packages = ", ".join(f"{name} {version(name)}" for name in ("usd-core", "usd-validation-nvidia"))
    return (
        f"Hardware: {model} ({', '.join(extensions) or 'no vector or SHA extensions'}), {cores()} cores, "
        f"{gigabytes:.0f} GB, {platform.system()}. Load average at the start: {os.getloadavg()[0]:.1f}.\n"
        f"Peers: {packages}, Python {platform.python_version()}, {' '.join(openssl)}."
    )

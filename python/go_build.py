"""Compiles the usdreach command, for the wheel and for the release archives."""

import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MAIN_PACKAGE = "./cmd/usdreach"
NOTICES_NAME = "THIRD_PARTY_NOTICES.txt"


@dataclass(frozen=True)
class Go:
    """A toolchain, and the settings that choose its target."""

    program: str = "go"
    settings: dict[str, str] = field(default_factory=dict)
    package: str = MAIN_PACKAGE

    def run(self, *args: str) -> str:
        # The oldest processors are named, so that this machine's settings do not narrow where the binary runs.
        env = {**os.environ, "CGO_ENABLED": "0", "GOWORK": "off", "GOAMD64": "v1", "GOARM64": "v8.0", **self.settings}
        command = [self.program, *args]
        return subprocess.run(command, cwd=ROOT, env=env, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    def setting(self, name: str) -> str:
        return self.run("env", name).strip()

    def build(self, folder: Path) -> Path:
        """Write a static binary that depends on the sources and the toolchain alone."""
        binary = folder / f"usdreach{self.setting('GOEXE')}"
        self.run("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", str(binary), self.package)
        return binary

    def notices(self) -> bytes:
        """Return the licences of all that is linked in, which must travel with the binary."""
        template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
        listing = self.run("list", "-deps", "-buildvcs=false", "-f", template, self.package)
        folders = {name: Path(folder) for name, folder in (line.split("\t") for line in listing.splitlines() if line)}
        # Some packagers of Go move its licence out of GOROOT; golang.org/x carries the same one.
        goroot = Path(self.setting("GOROOT"))
        folders["Go"] = goroot if _licences(goroot) else goroot / "src" / "vendor" / "golang.org" / "x" / "text"
        return b"\n".join(_notice(name, folder) for name, folder in sorted(folders.items()))


def _licences(folder: Path) -> list[Path]:
    names = ("LICENSE", "LICENCE", "COPYING", "NOTICE")
    return sorted(path for path in folder.iterdir() if path.is_file() and path.name.upper().startswith(names))


def _notice(name: str, folder: Path) -> bytes:
    if not (licences := _licences(folder)):
        raise FileNotFoundError(f"{name} has no licence file in {folder}")
    return f"==== {name}\n\n".encode() + b"\n".join(path.read_bytes() for path in licences)

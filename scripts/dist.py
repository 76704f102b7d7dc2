#!/usr/bin/env python3
"""Write the release archives, the page and their SHA256SUMS. The same sources, Go and zlib give the same bytes."""

import argparse
import gzip
import hashlib
import io
import re
import stat
import sys
import tarfile
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
from web_page import write_page

from go_build import MAIN_PACKAGE, NOTICES_NAME, ROOT, Go

TARGETS = [f"{system}/{processor}" for system in ("linux", "darwin", "windows") for processor in ("amd64", "arm64")]
PAGE_TARGET = "web"
# 1980-01-01, the earliest time that a zip can hold and ZipInfo's default.
EPOCH = 315532800


class Member(NamedTuple):
    data: bytes
    mode: int = 0o644


def read_version() -> str:
    source = (ROOT / MAIN_PACKAGE / "main.go").read_text(encoding="utf-8")
    (version,) = re.findall(r'const version = "([^"]+)"', source)
    return str(version)


def gather(go: Go) -> dict[str, Member]:
    documents = [ROOT / "LICENSE", ROOT / "README.md", *filter(Path.is_file, (ROOT / "docs").rglob("*"))]
    members = {path.relative_to(ROOT).as_posix(): Member(path.read_bytes()) for path in documents}
    for script in (ROOT / MAIN_PACKAGE / "completions").iterdir():
        members[f"completions/{script.name}"] = Member(script.read_bytes())
    members[NOTICES_NAME] = Member(go.notices())
    with TemporaryDirectory() as scratch:
        binary = go.build(Path(scratch))
        members[binary.name] = Member(binary.read_bytes(), 0o755)
    return members


def as_tar_gz(members: dict[str, Member]) -> bytes:
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", mtime=0) as stream, tarfile.open(fileobj=stream, mode="w") as archive:
        for name, member in members.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode, entry.mtime = len(member.data), member.mode, EPOCH
            archive.addfile(entry, io.BytesIO(member.data))
    return packed.getvalue()


def as_zip(members: dict[str, Member]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, member in members.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, on whichever system this runs
            entry.external_attr = (stat.S_IFREG | member.mode) << 16
            archive.writestr(entry, member.data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def write_archive(target: str, folder: Path) -> Path:
    system, processor = target.split("/")
    stem = f"usdreach-{read_version()}-{system}-{processor}"
    gathered = gather(Go(settings={"GOOS": system, "GOARCH": processor}))
    members = {f"{stem}/{name}": member for name, member in sorted(gathered.items())}
    suffix, pack = (".zip", as_zip) if system == "windows" else (".tar.gz", as_tar_gz)
    archive = folder / (stem + suffix)
    archive.write_bytes(pack(members))
    return archive


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="DIR", help="default: dist")
    parser.add_argument("--target", action="append", choices=[*TARGETS, PAGE_TARGET], help="only this (repeatable)")
    args = parser.parse_args()
    args.output.mkdir(parents=True, exist_ok=True)
    sums = ""
    for target in sorted(set(args.target or [*TARGETS, PAGE_TARGET])):
        archive = write_page(args.output) if target == PAGE_TARGET else write_archive(target, args.output)
        sums += f"{hashlib.sha256(archive.read_bytes()).hexdigest()}  {archive.name}\n"
        print(archive, flush=True)
    (args.output / "SHA256SUMS").write_bytes(sums.encode())


if __name__ == "__main__":
    main()

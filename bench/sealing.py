"""Seal packages with usdreach, and derive copies whose manifests or files differ."""

import hashlib
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

DEFINITION = "com.nvidia.simready.packaging.json"
BOM = Path(".metadata/com.nvidia.simready.packaging.bom.json")


def seal(usdreach: Path, folder: Path, root: str) -> None:
    identity = ["--id", f"com.example.{folder.name}.1", "--license", "MIT"]
    subprocess.run([usdreach, "seal", folder, "--root", root, "--no-config", "--quiet", *identity], check=True)


def link_copy(folder: Path, copy: Path) -> None:
    """The copy shares its files' bytes with the original, so change them only through replace."""
    shutil.copytree(folder, copy, copy_function=os.link, dirs_exist_ok=True)


def replace(path: Path, data: bytes) -> None:
    path.unlink()
    path.write_bytes(data)


def declared_sha256(folder: Path) -> dict[str, str]:
    return {item["relative_path"]: item["hash"]["sha256"] for item in json.loads((folder / BOM).read_bytes())["items"]}


def keep_only_sha256(folder: Path) -> None:
    """Drop the BOM's other digests, and renew the hashes that cover the BOM."""

    def sha256(data: bytes) -> dict[str, str]:
        return {"sha256": hashlib.sha256(data).hexdigest()}

    def store(path: Path, document: Any) -> None:
        replace(path, json.dumps(document, indent=2).encode())

    bom, definition = (json.loads((folder / name).read_bytes()) for name in (BOM, DEFINITION))
    for item in bom["items"]:
        item["hash"] = {"sha256": item["hash"]["sha256"]}
    store(folder / BOM, bom)

    covered = f"{definition['package_id']}\0{definition['license']}\0".encode()
    covered += bytes.fromhex(definition["content_hash"]["sha256"])
    for entry in sorted(definition["metadata"], key=lambda entry: entry["name"].encode()):
        entry["hash"] = sha256((folder / BOM.parent / entry["name"]).read_bytes())
        covered += entry["name"].encode() + b"\0" + bytes.fromhex(entry["hash"]["sha256"])
    definition["package_hash"] = sha256(covered)
    store(folder / DEFINITION, definition)

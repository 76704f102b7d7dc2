"""The packages that the tests of the report formats read."""

import io
import json
import os
import sys
import zipfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
DEFINITION = "com.nvidia.simready.packaging.json"

# Each file name, and how a report for people spells it.
HOSTILE_NAMES = {
    name: name for name in ["50%25, 100%0A.png", "a&amp;b '{0}' #1+.png", "[x](y) ##[error]z.png", "木.png"]
}
if sys.platform == "linux":  # other systems refuse some of these
    HOSTILE_NAMES |= {
        '<img src=x onerror="window.hacked=1">.png': '<img src=x onerror="window.hacked=1">.png',
        "<!--<script>]]>.png": "<!--<script>]]>.png",
        "x</script><b id=hacked>.png": "x</script><b id=hacked>.png",
        "a,line=9::b.png": "a,line=9::b.png",
        "C:\\Users\\me\\a.png": "C:\\Users\\me\\a.png",
        "a\n::stop-commands::x\r.png": r"a\x0a::stop-commands::x\x0d.png",
        "\x01\x1b[31m\x85\u2028\u202e.png": r"\x01\x1b[31m\u0085\u2028\u202e.png",
        os.fsdecode(b"\xfe.png"): r"\xfe.png",
        os.fsdecode(b"\xff.png"): r"\xff.png",
        "\uffff.png": "\uffff.png",
    }


def layer(*paths):
    """A layer that names the first path on line 3, at column 12."""
    return '#usda 1.0\ndef "A" {\n' + "".join(f"asset a{i} = @{path}@\n" for i, path in enumerate(paths)) + "}\n"


def archive(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as opened:
        for name, content in files.items():
            opened.writestr(name, content)
    return buffer.getvalue()


def write(top, files):
    for name, content in files.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def package(name, files):
    """A package with declared roots and no hashes, which gives warnings."""
    return {
        DEFINITION: json.dumps({"format_version": "1.0", "package_id": f"com.example.{name}.1", "license": "MIT"}),
        ".metadata/com.nvidia.simready.root_usds.json": json.dumps({"format_version": "1.0", "entries": ["root.usda"]}),
        **files,
    }


def write_all(top):
    """Writes one folder for each case."""
    broken = {"root.usda": layer("./gone.png")}
    nested = archive({"inner.usda": layer("./t/in.png", "./gone.png"), "t/in.png": "12345"})
    usdz = archive({"main.usda": layer("./sub/b.usdz"), "sub/b.usdz": nested})
    messy = {
        "root.usda": layer("./gone.png", "./looks/wood.usda", "./a[1].usdz"),
        "looks/wood.usda": layer("../tex/oak.png"),
        "tex/oak.png": "o" * 900,
        "tex/old/bark.png": "b" * 600,
        "tex/old/moss.png": "m" * 300,
        "a[1].usdz": usdz,
        "README.md": "r" * 200,
    }
    hostile = {"root.usda": layer("./</script><b id=hacked>,%0A::.png"), **dict.fromkeys(HOSTILE_NAMES, "x" * 50)}
    luma = {"package.json": json.dumps({"name": "com.example.tool", "version": "1.0.0"}), "Runtime/a.cs": ""}
    write(top / "warned", package("warned", {"root.usda": layer()}))
    write(top / "messy", package("messy", messy))
    write(top / "cut", package("cut", {"root.usda": '#usda 1.0\ndef "A" {\n', "a.png": ""}))
    write(top / "hostile ##[error]%,&", package("hostile", hostile))
    write(top / "undefined", {"root.usda": layer()})
    write(top / "luma", luma)
    write(top / "registry", {"index.json": "{}", "manifests/.keep": "", "packages/.keep": ""})
    write(top / "zips", {"one.zip": archive(package("zipped", broken)), "damaged.zip": "PK\x03\x04"})
    two = {f"{name}/{path}": text for name in "ab" for path, text in package(name, broken).items()}
    write(top / "zips", {"two.zip": archive({**two, "stray.usda": layer()})})
    (top / "empty").mkdir()

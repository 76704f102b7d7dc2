"""Prints, as JSON, the files that the MaterialX library finds in each document.

The documents are the library's own and those under the folders given as arguments.
"""

import importlib
import json
import sys
from pathlib import Path
from typing import Any

NOT_INSTALLED = 77


def references(mx: Any, path: Path) -> list[str] | None:
    """Returns "kind site file" for each reference, or None for a refusal."""
    includes: list[str] = []
    options = mx.XmlReadOptions()
    options.upgradeVersion = False
    options.readXIncludeFunction = lambda _doc, name, *_: includes.append(name.asString(mx.FormatPosix))
    document = mx.createDocument()
    try:
        mx.readFromXmlFile(document, str(path), mx.FileSearchPath(), options)
    except (mx.ExceptionParseError, mx.Exception):
        return None
    found = [f"mtlx-include {name}" for name in includes]
    for element in document.traverseTree():
        site, value = element.getNamePath(), element.getAttribute("value")
        if element.isA(mx.Implementation) and element.getFile():
            found.append(f"mtlx-source {site} {element.getFile()}")
        elif element.getAttribute("type") == "filename" and value:
            resolver = element.createStringResolver()
            if mx.FilePath(value).isAbsolute():
                resolver.setFilePrefix("")
            found.append(f"mtlx-file {site} {resolver.resolve(value, 'filename')}")
    return [line.replace("\\", "/") for line in found]


def main() -> int:
    try:
        mx = importlib.import_module("MaterialX")
    except ImportError:
        return NOT_INSTALLED
    folders = [*mx.__path__, *sys.argv[1:]]
    paths = [path for folder in folders for path in Path(folder).rglob("*.mtlx")]
    json.dump({str(path): references(mx, path) for path in paths}, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""OpenUSD's part in the property test.

openusd.py convert LAYER...   write a .usdc beside each text layer
openusd.py compare A B...     fail unless each pair of layers holds the same, crates also once saved again
"""

import sys
from pathlib import Path

from pxr import Sdf  # type: ignore[import-not-found, import-untyped, unused-ignore]


def text(path: str) -> str:
    return str(Sdf.Layer.OpenAsAnonymous(path).ExportToString())


def compare(got: str, want: str) -> None:
    if text(got) != text(want):
        sys.exit(f"{got} holds\n{text(got)}\nbut should hold\n{text(want)}")
    if got.endswith(".usda"):
        return
    for path in got, want:
        layer = Sdf.Layer.FindOrOpen(path)
        layer.customLayerData = {"saved": "again", "empty": ""}
        layer.Save()
    if text(got) != text(want):
        sys.exit(f"{got} differs once OpenUSD has saved it")


if __name__ == "__main__":
    command, *layers = sys.argv[1:]
    if command == "convert":
        for layer in layers:
            Sdf.Layer.OpenAsAnonymous(layer).Export(str(Path(layer).with_suffix(".usdc")))
    else:
        for got, want in zip(layers[::2], layers[1::2], strict=True):
            compare(got, want)

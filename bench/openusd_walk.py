"""The peer of `usdreach audit`: print what OpenUSD finds from the root layer given, as JSON."""

import json
import sys

from pxr import UsdUtils  # type: ignore[import-not-found, import-untyped, unused-ignore]

if __name__ == "__main__":
    layers, assets, unresolved = UsdUtils.ComputeAllDependencies(sys.argv[1])
    print(json.dumps({"found": [layer.identifier for layer in layers] + assets, "unresolved": unresolved}))

"""The pieces of USD that workloads are made of."""

import struct
import zipfile
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from random import Random

import numpy as np
from pxr import Sdf, Vt  # type: ignore[import-not-found, import-untyped, unused-ignore]

OPENING = '#usda 1.0\n(\n    defaultPrim = "World"\n)\n\ndef Xform "World"\n{\n'
CLOSING = "}\n"


def layer_text(prims: Iterable[str] = ()) -> str:
    return OPENING + "".join(prims) + CLOSING


def prim(type_name: str, name: str, body: str = "", metadata: str = "") -> str:
    head = " ".join(filter(None, ["def", type_name, f'"{name}"', metadata and f"(\n    {metadata}\n)"]))
    return f"{head}\n{{\n{body}}}\n"


def mesh_body(points: int, random: Random) -> str:
    corners = (
        f"({random.uniform(0, 1):.6f}, {random.uniform(-9, 0):.5f}, {random.uniform(0, 1):.7f})" for _ in range(points)
    )
    indices = map(str, random.choices(range(points), k=2 * points))
    return f"    point3f[] points = [{', '.join(corners)}]\n    int[] faceVertexIndices = [{', '.join(indices)}]\n"


def texture_shader(name: str, image: str, random: Random) -> str:
    properties = [
        'uniform token info:id = "UsdUVTexture"',
        f"asset inputs:file = @./{image}@",
        f"float4 inputs:scale = ({random.uniform(0, 1):.4f}, 1, 1, 1)",
        "float2 inputs:st.connect = </World/UV.outputs:result>",
        "float3 outputs:rgb",
    ]
    return prim("Shader", name, "".join(f"    {line}\n" for line in properties), 'kind = "subcomponent"')


def asset_attributes(paths: Iterable[str]) -> Iterable[str]:
    return (f"    asset image{i} = @./{path}@\n" for i, path in enumerate(paths))


def write_text(path: Path, prims: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(chain([OPENING], prims, [CLOSING]))


def write_crate(path: Path, prims: Iterable[str], point_clouds: int = 0) -> None:
    """Each point cloud is a million random points: 12 MB that OpenUSD can neither share nor compress."""
    layer = Sdf.Layer.CreateAnonymous(".usda")
    if not layer.ImportFromString(layer_text(prims)):
        raise RuntimeError(f"OpenUSD refuses the text of {path}")
    for seed in range(point_clouds):
        cloud = Sdf.CreatePrimInLayer(layer, f"/World/Cloud{seed}")
        points = np.random.default_rng(seed).random((1_000_000, 3), dtype=np.float32)
        Sdf.AttributeSpec(cloud, "points", Sdf.ValueTypeNames.Point3fArray).default = Vt.Vec3fArray.FromNumpy(points)
    if not layer.Export(str(path), args={"format": "usdc"}):
        raise RuntimeError(f"OpenUSD cannot write {path}")


def write_usdz(path: Path, layers: Mapping[str, str]) -> None:
    """An extra field pads each header, so that the entry's data starts at a multiple of 64."""
    header_bytes, padding_field, alignment = 30, struct.Struct("<HH"), 64
    with path.open("wb") as file, zipfile.ZipFile(file, "w") as archive:
        for name, text in layers.items():
            unpadded = file.tell() + header_bytes + len(name.encode()) + padding_field.size
            gap = -unpadded % alignment
            entry = zipfile.ZipInfo(name)
            entry.extra = padding_field.pack(0x1986, gap).ljust(padding_field.size + gap, b"\0")
            archive.writestr(entry, text)

"""The benchmark's packages. Each function fills an empty folder, and says what a right reader finds there."""

import string
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import scenes

ROOT = "root.usd"
SMALL_IMAGE = 4 << 10
MEBIBYTE = 1 << 20


@dataclass(frozen=True)
class Contents:
    """The root is the first of the needed files. A file in a usdz is spelled a.usdz[b.usda]."""

    needed: list[str]
    references: int
    # For each path that leads nowhere, the file that was meant.
    meant: dict[str, str] = field(default_factory=dict)


Shape = Callable[[Path, int, Random], Contents]


def write_images(folder: Path, names: Iterable[str], size: int, random: Random) -> None:
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(random.randbytes(size))


def props(folder: Path, count: int, image_bytes: int, random: Random) -> Contents:
    mesh = scenes.prim("Mesh", "Shape", scenes.mesh_body(300, random))
    images = [f"tex/{i}.png" for i in range(4)]
    needed = [ROOT]
    for i in range(count):
        write_images(folder / f"p{i}", images, image_bytes, random)
        shaders = [scenes.texture_shader(f"Map{n}", image, random) for n, image in enumerate(images)]
        scenes.write_crate(folder / f"p{i}/prop.usd", [mesh, *shaders])
        needed += [f"p{i}/{name}" for name in ["prop.usd", *images]]
    payloads = (scenes.prim("", f"P{i}", metadata=f"payload = @./p{i}/prop.usd@") for i in range(count))
    scenes.write_crate(folder / ROOT, payloads)
    return Contents(needed, len(needed) - 1)


def one_prop(folder: Path, scale: int, random: Random) -> Contents:
    return props(folder, 5 * scale, MEBIBYTE, random)


def many_layers(folder: Path, scale: int, random: Random) -> Contents:
    return props(folder, 2000 * scale, SMALL_IMAGE, random)


def text_geometry(folder: Path, scale: int, random: Random) -> Contents:
    count, body = 110 * scale, scenes.mesh_body(20_000, random)
    write_images(folder, ["a.png"], SMALL_IMAGE, random)
    prims = (scenes.prim("Mesh", f"M{i}", body) + scenes.texture_shader(f"S{i}", "a.png", random) for i in range(count))
    scenes.write_text(folder / ROOT, prims)
    return Contents([ROOT, "a.png"], count)


def shader_groups(folder: Path, scale: int, random: Random) -> tuple[Iterator[str], Contents]:
    count, images = 500 * scale, [f"t{i}.png" for i in range(100)]
    write_images(folder, images, SMALL_IMAGE, random)

    def group(number: int) -> str:
        shaders = (scenes.texture_shader(f"S{i}", image, random) for i, image in enumerate(images))
        return scenes.prim("", f"G{number}", "".join(shaders))

    return map(group, range(count)), Contents([ROOT, *images], count * len(images))


def text_prims(folder: Path, scale: int, random: Random) -> Contents:
    groups, contents = shader_groups(folder, scale, random)
    scenes.write_text(folder / ROOT, groups)
    return contents


def big_crate(folder: Path, scale: int, random: Random) -> Contents:
    groups, contents = shader_groups(folder, scale, random)
    scenes.write_crate(folder / ROOT, groups, point_clouds=20 * scale)
    return contents


def wide_usdz(folder: Path, scale: int, _: Random) -> Contents:
    parts = [f"l/{i}.usda" for i in range(5000 * scale)]
    users = (scenes.prim("", f"P{i}", metadata=f"references = @./{part}@") for i, part in enumerate(parts))
    layers = {"root.usda": scenes.layer_text(users)} | dict.fromkeys(parts, scenes.layer_text())
    scenes.write_usdz(folder / "root.usdz", layers)
    return Contents(["root.usdz", *(f"root.usdz[{name}]" for name in layers)], len(parts))


def heavy_textures(folder: Path, scale: int, random: Random) -> Contents:
    images, pixels = [f"t{i}.exr" for i in range(32 * scale)], random.randbytes(32 * MEBIBYTE)
    for image in images:
        with (folder / image).open("wb") as file:
            file.writelines([random.randbytes(8), pixels])
    scenes.write_text(folder / ROOT, scenes.asset_attributes(images))
    return Contents([ROOT, *images], len(images))


def missing_files(folder: Path, scale: int, random: Random) -> Contents:
    """Every path has lost one letter of a file's name."""
    meant = {}
    for _ in range(5000 * scale):
        stem = "".join(random.choices(string.ascii_lowercase, k=14))
        slip = random.randrange(len(stem))
        meant[f"tex/{stem[:slip]}{stem[slip + 1 :]}.png"] = f"tex/{stem}.png"
    write_images(folder, meant.values(), 16, random)
    scenes.write_text(folder / ROOT, scenes.asset_attributes(meant))
    return Contents([ROOT], len(meant), meant)


def absent_files(folder: Path, scale: int, _: Random) -> Contents:
    """One layer names 100,000 files, and the folder holds none."""
    count = 100_000 * scale
    scenes.write_text(folder / ROOT, scenes.asset_attributes(f"tex/{i}.png" for i in range(count)))
    return Contents([ROOT], count)


def shared_search_paths(folder: Path, scale: int, random: Random) -> Contents:
    """Each root lies in a folder of its own, with one of the files that a shared layer searches for."""
    roots, paths = 300 * scale, 200 * scale
    scenes.write_text(folder / "shared.usda", (f"    asset image{i} = @tex/{i}.png@\n" for i in range(paths)))
    needed = ["shared.usda"]
    for i in range(roots):
        needed += [f"r{i}/{ROOT}", f"r{i}/tex/{i % paths}.png"]
        write_images(folder, needed[-1:], 16, random)
        scenes.write_text(folder / needed[-2], [scenes.prim("", "P", metadata="references = @../shared.usda@")])
    return Contents(needed, roots + paths)


def small_package(folder: Path, _: int, random: Random) -> Contents:
    images = ["tex/color.png", "tex/normal.png"]
    write_images(folder, images, SMALL_IMAGE, random)
    shaders = [scenes.texture_shader(f"Map{i}", image, random) for i, image in enumerate(images)]
    scenes.write_text(folder / ROOT, [scenes.prim("Mesh", "Shape", scenes.mesh_body(8, random)), *shaders])
    return Contents([ROOT, *images], len(images))


SHAPES: dict[str, Shape] = {
    "one-prop": one_prop,
    "many-layers": many_layers,
    "text-geometry": text_geometry,
    "text-prims": text_prims,
    "big-crate": big_crate,
    "wide-usdz": wide_usdz,
    "heavy-textures": heavy_textures,
}

# These have faults, so they are audited and never sealed.
FAULTY: dict[str, Shape] = {
    "missing-files": missing_files,
    "absent-files": absent_files,
    "shared-search-paths": shared_search_paths,
}

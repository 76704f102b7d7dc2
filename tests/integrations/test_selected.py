"""`deps --selected` against the layers that OpenUSD's stage uses."""

import random
from collections.abc import Callable
from pathlib import Path

from pxr import Sdf, Tf, Usd

SETS, VARIANTS, NAMES = "uv", "xy", "KL"
# An arc within a layer leads only to a later root prim, which keeps cycles rare.
TOPS = ["/A", "/B", "/Class"]


class Scene:
    """Layers that share their names of prims and sets, so that many opinions meet. Each variant loads its own file."""

    def __init__(self, folder: Path, seed: int) -> None:
        self.folder, self.random, self.leaves = folder, random.Random(seed), 0
        self.count = self.random.randint(2, 4)
        for number in range(self.count):
            layer = Sdf.Layer.CreateNew(
                str(folder / f"{number}.usd"), args={"format": self.random.choice(["usda", "usdc"])}
            )
            layer.defaultPrim = "A"
            if number + 1 < self.count and self.chance(0.25):
                layer.subLayerPaths.append(f"./{number + 1}.usd")
            for rank, top in enumerate(TOPS):
                if rank == 0 or self.chance(0.7):
                    self.fill(Sdf.PrimSpec(layer, top[1:], Sdf.SpecifierDef), number, rank, depth=0)
            layer.Save()

    def chance(self, odds: float) -> bool:
        return self.random.random() < odds

    def fill(self, spec: Sdf.PrimSpec, number: int, rank: int, depth: int) -> None:
        pick, below = self.random.choice, self.random.choice(["", "", "/K", "/L"])
        if number + 1 < self.count and self.chance(0.4):
            arc = Sdf.Reference(f"./{self.random.randrange(number + 1, self.count)}.usd", pick(TOPS) + below)
            pick([spec.referenceList.prependedItems] * 5 + [spec.referenceList.deletedItems]).append(arc)
        if rank + 1 < len(TOPS) and self.chance(0.3):
            target = pick(TOPS[rank + 1 :]) + below
            if self.chance(0.3):
                spec.referenceList.appendedItems.append(Sdf.Reference("", target))
            else:
                pick([spec.inheritPathList, spec.specializesList]).prependedItems.append(target)
        if self.chance(0.1):
            spec.instanceable = True
        for name in SETS:
            if self.chance(0.45):
                spec.variantSelections[name] = pick(VARIANTS)
        if depth < 3 and self.chance(0.4):
            spec.variantSetNameList.prependedItems.append(name := pick(SETS))
            variants = Sdf.VariantSetSpec(spec, name)
            for variant in VARIANTS:
                body = Sdf.VariantSpec(variants, variant).primSpec
                body.payloadList.prependedItems.append(Sdf.Payload(self.leaf()))
                self.fill(body, number, rank, depth + 2)
        for child in NAMES:
            if depth < 3 and self.chance(0.4):
                self.fill(Sdf.PrimSpec(spec, child, Sdf.SpecifierDef), number, rank, depth + 2)

    def leaf(self) -> str:
        self.leaves += 1
        (self.folder / f"leaf{self.leaves}.usda").write_text('#usda 1.0\n(defaultPrim = "A")\ndef "A" {}\n')
        return f"./leaf{self.leaves}.usda"


def test_it_lists_all_that_a_stage_uses_and_less_than_all_variants(
    run: Callable[..., str], binary: Path, tmp_path: Path
) -> None:
    used_in_all = listed_in_all = needed_in_all = 0
    for seed in range(100):
        (folder := tmp_path / str(seed)).mkdir()
        Scene(folder, seed)
        try:
            stage = Usd.Stage.Open(str(folder / "0.usd"))
        except Tf.ErrorException:  # some scenes trip OpenUSD's own assertions
            continue
        used = {Path(layer.realPath).name for layer in stage.GetUsedLayers() if layer.realPath}
        command = [binary, "deps", folder / "0.usd", "--no-config", "--ignore=arc-target-missing"]
        listed = set(run(*command, "--selected").split())
        assert used <= listed, f"seed {seed}"
        used_in_all, listed_in_all = used_in_all + len(used), listed_in_all + len(listed)
        needed_in_all += len(run(*command).split())
    assert listed_in_all - used_in_all < (needed_in_all - used_in_all) * 2 / 3

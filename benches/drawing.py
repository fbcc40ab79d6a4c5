#!/usr/bin/env python3
"""How far a drawn edit reaches, and what many entries cost. Prints Markdown tables. It needs NumPy and rasterio.

    cargo build --release && benches/drawing.py
"""

import json
import math
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio

ROOT = Path(__file__).resolve().parents[1]
LANDKILN = os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln"))
SEEDS = (1, 2, 3)
# Land is far if it is this share of the map's side from the edit, and has moved if it is this much higher or lower.
FAR, MOVED_M = 0.2, 1.0
# Each recipe, its side in metres, and the keys of its edits. HEIGHT is a fifth of the width above the ground.
EDITS = [
    ("island", 60_000, "bay", "kind = 'sea', radius_m = 2000"),
    ("island", 60_000, "peak", "kind = 'peak', width_m = 5000, height_m = HEIGHT"),
    ("level", 4000, "lake", "kind = 'lake', radius_m = 150"),
    ("level", 4000, "peak", "kind = 'peak', width_m = 500, height_m = HEIGHT"),
]


class Bake:
    def __init__(self, scratch: Path, text: str, flags: list[str]) -> None:
        (scratch / "recipe.toml").write_text(text)
        started = time.monotonic()
        subprocess.run([LANDKILN, "generate", "recipe.toml", *flags, "--quiet", "--force", "-o", "world"], cwd=scratch, check=True)
        self.seconds = time.monotonic() - started
        with rasterio.open(scratch / "world/height.tif") as source:
            self.height = source.read(1)
        features = json.loads((scratch / "world/features.geojson").read_text())["features"]
        self.towns = {tuple(town["geometry"]["coordinates"]) for town in features if town["properties"]["kind"] == "town"}


def locality(scratch: Path) -> None:
    print("| Edit | Far land that moved | Far towns that moved |\n|---|--:|--:|")
    flags = ["--size", "1024", "--layers", "height,features", "--cache", "cache"]
    for recipe, side_m, name, keys in EDITS:
        shares, lost, towns = [], 0, 0
        for seed in SEEDS:
            head = f"extends = '{recipe}'\nseed = {seed}\n"
            before = Bake(scratch, head, flags)
            # On the middle row: a bay at the first land, and the rest a third of the way across the land.
            land = np.flatnonzero(before.height[512] > 0)
            column = land[0 if name == "bay" else len(land) // 3]
            at = [(column + 0.5) * side_m / 1024, side_m / 2]
            own = keys.replace("HEIGHT", f"{before.height[512, column] + (1000 if recipe == 'island' else 100):.0f}")
            after = Bake(scratch, f"{head}stage = [{{ name = 'edit', at = [{at[0]}, {at[1]}], {own} }}]", flags)
            rows, columns = np.indices(before.height.shape)
            far = (np.hypot(rows - 512, columns - column) > FAR * 1024) & (before.height > 0)
            shares.append((abs(after.height - before.height)[far] > MOVED_M).mean())
            far_towns = {town for town in before.towns if math.dist(town, at) > FAR * side_m}
            lost, towns = lost + len(far_towns - after.towns), towns + len(far_towns)
        print(f"| A {name} in `{recipe}` | {min(shares):.2%} to {max(shares):.2%} | {lost} of {towns} |", flush=True)


def entries(count: int) -> str:
    """So many of each of a peak, a pad, a road, a mask and a material, each in its own square of the map."""
    stages, masks, materials = [], [], []
    for number in range(count):
        x, y = 300 + 480 * (number * 3 % 8), 300 + 480 * (number // 8 * 3 % 8)
        stages += [
            f"{{ name = 'k{number}', kind = 'peak', at = [{x + 200}, {y + 220}], width_m = 200, height_m = 300 }}",
            f"{{ name = 'p{number}', kind = 'pad', at = [{x}, {y}], radius_m = 30 }}",
            f"{{ name = 'r{number}', kind = 'road', points = [[{x}, {y}], [{x + 250}, {y}]], max_grade = 0.3, max_cut_m = 500 }}",
        ]
        masks.append(f"{{ name = 'm{number}', at = [{x}, {y}], radius_m = 150, slope_deg = [5, 40] }}")
        materials.append(f"{{ name = 'c{number}', mask = 'm{number}', colour = '#887766' }}")
    lists = {"stage": stages, "mask": masks, "material": materials}
    return "extends = 'level'\n" + "".join(f"{name} = [{', '.join(own)}]\n" for name, own in lists.items())


def growth(scratch: Path) -> None:
    flags = ["--size", "2048", "--layers", "height,map,features"]
    # The first fills the driver's shader cache.
    _, none, few, many = (Bake(scratch, entries(count), flags).seconds for count in (4, 0, 4, 40))
    print(f"\n| No entries | 20 | 200 | Cost of 200 against 20 |\n|--:|--:|--:|--:|\n| {none:.1f} s | {few:.1f} s | {many:.1f} s "
          f"| {(many - none) / (few - none):.1f}x |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as folder:
        locality(Path(folder))
        growth(Path(folder))

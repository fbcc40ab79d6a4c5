#!/usr/bin/env python3
"""Makes the pictures in assets/pictures: all, or the PARTS that are named. It needs Pillow, SciPy and rasterio.

The part `tiled` also needs Tiled, and `editor` needs Chromium and `npm install --prefix .ci`.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import rasterio
from pictures.atlases import atlases, blobs, textures
from pictures.sheets import LANDKILN, PICTURES, ROOT, recipes_in, sheet
from PIL import Image
from scipy import ndimage

SEEDS = range(1, 7)
CROP = 600
CLOSE_UP = 450
WORLD_GRID = 1024
LANDFORMS = ["canyon", "badlands", "alps", "fjords", "volcano", "dunes", "lowland", "karst"]


def bake(work: Path, recipe: str, size: str, layers: str = "map") -> list[Path]:
    folder = work / f"{recipe}-{size}"
    flags = ["--seed", f"{SEEDS[0]}..{SEEDS[-1]}", "--size", size, "--layers", layers, "-o", str(folder)]
    subprocess.run([LANDKILN, "generate", recipe, *flags], check=True)
    return [folder / f"seed-{seed}" for seed in SEEDS]


def reduced(world: Path, width: int, file: str = "map.png") -> Image.Image:
    picture = Image.open(world / file)
    return picture.resize((width, width * picture.height // picture.width), Image.Resampling.LANCZOS)


def middle(world: Path, side: int, file: str = "map.png") -> Image.Image:
    picture = Image.open(world / file)
    left, top = (picture.width - side) // 2, (picture.height - side) // 2
    return picture.crop((left, top, left + side, top + side))


def samples(file: Path) -> tuple[np.ndarray, float]:
    with rasterio.open(file) as source:
        return source.read(1), source.res[0]


def sites(world: Path) -> list[tuple[int, int]]:
    """The row and column of the highest peak, a hillside, a river on a plain, and a shore."""
    (height, cell_m), water = samples(world / "height.tif"), samples(world / "water.tif")[0]
    slope = ndimage.gaussian_filter(np.hypot(*np.gradient(height, cell_m)), 6)
    land = ndimage.uniform_filter(((height > 0) & (water < 1.5)).astype(float), 50)
    shore = (height > 0) & ndimage.binary_dilation(height <= 0)
    scores = [
        height,
        land - abs(slope - 0.4),
        np.where((land > 0.999) & (water > 0) & (height > 5), water - 30 * abs(slope - 0.02), -np.inf),
        np.where(shore, -abs(slope - 0.15) - abs(land - 0.55), -np.inf),
    ]
    return [divmod(int(np.argmax(score)), WORLD_GRID) for score in scores]


def shaded(world: Path) -> Image.Image:
    """The heights, lit from the north-west, with the sea tinted."""
    height, cell_m = samples(world / "height.tif")
    south, east = np.gradient(height.astype(float), cell_m)
    light = np.clip((east / 2 + south / 2 + 0.707) / np.sqrt(1 + east**2 + south**2), 0, 1)[..., None]
    return Image.fromarray((light * np.where(height[..., None] > 0, 255, (170, 205, 255))).astype(np.uint8))


def close_ups(work: Path) -> None:
    def generate(seed: int, *flags: str) -> Path:
        common = ["--seed", str(seed), "--cache", str(work / "cache"), "--force", "-o", str(work / "close-up")]
        subprocess.run([LANDKILN, "generate", *flags, *common], check=True)
        return work / "close-up"

    places = [(seed, site) for seed in SEEDS[:3] for site in sites(generate(seed, "--layers", "height,water"))]
    for name, size in ("8m", 8192), ("1m", 65536):
        heights, maps = [], []
        for seed, site in places:
            top, left = (min(max((2 * at + 1) * size // WORLD_GRID - CLOSE_UP, 0) // 2, size - CLOSE_UP) for at in site)
            window = f"{left},{top},{CLOSE_UP},{CLOSE_UP}"
            world = generate(seed, "--size", str(size), "--window", window, "--layers", "height,map")
            heights.append(shaded(world))
            maps.append(middle(world, CLOSE_UP))
        sheet(f"ground-{name}-height", heights, 4)
        sheet(f"ground-{name}-map", maps, 4)


def landforms(work: Path) -> None:
    """Six seeds of each, and under them a crop of the first three at 4096."""
    for recipe in LANDFORMS:
        worlds = bake(work, recipe, "1024", "map,height,water,ice,soil")
        crops = []
        for seed, world in zip(SEEDS[:3], worlds):
            (height, cell_m), water, ice = samples(world / "height.tif"), samples(world / "water.tif")[0], samples(world / "ice.tif")[0]
            slope = np.hypot(*np.gradient(height, cell_m))
            wanted = {
                "alps": (ice > 30) * (height < 2500),
                "fjords": (slope > 0.9) * (abs(height) < 200),
                "volcano": height,
                "dunes": slope * (samples(world / "soil.tif")[0] > 5),
                "lowland": (water > 0) * (height > 0),
            }
            score = ndimage.uniform_filter(1.0 * wanted.get(recipe, slope), 100, mode="constant")
            top, left = (min(max(4 * at - CLOSE_UP // 2, 0), 4096 - CLOSE_UP) for at in divmod(int(np.argmax(score)), WORLD_GRID))
            flags = ["--seed", str(seed), "--size", "4096", "--window", f"{left},{top},{CLOSE_UP},{CLOSE_UP}", "--layers", "map"]
            subprocess.run([LANDKILN, "generate", recipe, *flags, "--force", "-o", work / "crop"], check=True)
            crops.append(middle(work / "crop", CLOSE_UP))
        sheet(recipe, [reduced(world, CLOSE_UP) for world in worlds] + crops, 3)
    subprocess.run([LANDKILN, "generate", ROOT / "examples/four-landforms.toml", "--size", "2048", "-o", work / "four"], check=True)
    sheet("four-landforms", [reduced(work / "four", 1100)], 1)


def front(work: Path) -> None:
    """The README's picture: the tutorial's level, a part at 1 m, and a crop of `editor`'s close-up; then five built-ins."""

    def view(recipe: str | Path, flags: str, side: int, layer: str = "map") -> Image.Image:
        common = ["--layers", layer, "--cache", str(work / "cache"), "--force", "-o", str(work / "world")]
        subprocess.run([LANDKILN, "generate", recipe, *flags.split(), *common], check=True)
        return reduced(work / "world", side, f"{layer}.png").convert("RGBA")

    level, large, small, gap = work / "valley.toml", 594, 354, 6
    level.write_text("\n".join(recipes_in("tutorial")))
    # Clear of the editor's panels.
    left, top = 540, 68
    upper = [
        view(level, "--size 1200", large),
        view(level, f"--size 4000 --window 1480,900,{large},{large}", large),
        Image.open(PICTURES / "editor-close-up.jpg").crop((left, top, left + large, top + large)).convert("RGBA"),
    ]
    lower = [
        view("island", "--seed 1", small),
        view("canyon", "--seed 1 --size 3072 --window 1056,1176,720,720", small),
        view("alps", "--seed 1 --size 3072 --window 1320,1760,720,720", small),
        view("volcano", "--seed 1 --size 1400 --window 500,120,720,720", small),
        view("terra", "--seed 4 --size 1024", small, "globe"),
    ]
    whole = Image.new("RGB", (len(upper) * (large + gap) - gap, large + gap + small))
    for y, row in (0, upper), (large + gap, lower):
        for column, picture in enumerate(row):
            whole.paste(picture, (column * (picture.width + gap), y), picture)
    sheet("front", [whole], 1)


def tutorial(work: Path) -> None:
    """Bakes the recipe as it stands after each of the tutorial's blocks."""
    blocks = recipes_in("tutorial")
    recipe, world = work / "valley.toml", work / "valley"
    for step in range(1, len(blocks) + 1):
        recipe.write_text("\n".join(blocks[:step]))
        is_last = step == len(blocks)
        flags = ["--size", "4033" if is_last else "1536", "--layers", "map", "--force"]
        subprocess.run([LANDKILN, "generate", recipe, *flags, "-o", world], check=True)
        corners = [(1350, 1000), (2700, 2700)] if is_last else []
        crops = [Image.open(world / "map.png").crop((x, y, x + 768, y + 768)) for x, y in corners]
        sheet(f"tutorial-{step}", [reduced(world, 768), *crops], 1 + len(crops))


def editor(work: Path) -> None:
    """Screenshots of the editor on the tutorial's level."""
    (work / "valley.toml").write_text("\n".join(recipes_in("tutorial")))
    subprocess.run(["node", ROOT / "scripts/pictures/editor.mjs", work], check=True, env=os.environ | {"LANDKILN": LANDKILN})
    for name in "editor", "editor-close-up":
        sheet(name, [Image.open(work / f"{name}.png")], 1)


def planets(work: Path) -> None:
    worlds = [bake(work, f"planet{kind}", "1200", "map,globe")[0] for kind in ("", "-desert", "-ice", "-lava", "-moon")]
    whole = Image.new("RGB", (1800, 660))
    for index, world in enumerate(worlds):
        globe = reduced(world, 360, "globe.png")
        whole.paste(globe, (360 * index, 0), globe)
    for index, world in enumerate(worlds[::2]):
        whole.paste(reduced(world, 600), (600 * index, 360))
    sheet("planets", [whole], 1)


def terra(work: Path) -> None:
    """Six seeds as satellite map, globe and printed map; one of them all three ways; and three of its regions."""
    worlds = bake(work, "terra", "2048", "map,globe,fantasy,height,rain")
    globes = [Image.alpha_composite(Image.new("RGBA", (CROP, CROP), "black"), reduced(world, CROP, "globe.png")) for world in worlds]
    sheet("terra", [reduced(world, 900) for world in worlds], 2)
    sheet("terra-globes", [globe.convert("RGB") for globe in globes], 3)
    sheet("terra-printed", [reduced(world, 900, "fantasy.png") for world in worlds], 2)
    shown = SEEDS.index(4)
    whole = Image.new("RGB", (1800, 1500))
    whole.paste(reduced(worlds[shown], 1200), (0, 0))
    whole.paste(globes[shown], (1200, 0))
    whole.paste(reduced(worlds[shown], 1800, "fantasy.png"), (0, 600))
    sheet("terra-three-ways", [whole], 1)

    # Within 40 degrees of the equator: a range, a hilly shore and dry uplands.
    height, rain = (samples(worlds[shown] / file)[0][284:740] for file in ("height.tif", "rain.tif"))
    land, high = (ndimage.uniform_filter(field, 9) for field in (1.0 * (height > 0), np.maximum(height, 0)))
    crops = []
    for score in land - abs(high - 3000) / 3000, rain / 8000 - abs(land - 0.7) - abs(high - 400) / 2000, land - abs(rain - 350) / 500 - abs(high - 1200) / 1500:
        row, column = divmod(int(np.argmax(score[:, 8:-8])), 2032)
        window = f"{64 * (column + 8) - CROP // 2},{64 * (row + 284) - CROP // 2},{CROP},{CROP}"
        flags = ["--size", "131072", "--window", window, "--layers", "map", "--cache", str(work / "cache"), "--force"]
        subprocess.run([LANDKILN, "generate", worlds[shown], *flags, "-o", work / "crop"], check=True)
        crops.append(middle(work / "crop", CROP))
    sheet("terra-regions", crops, 3)


def tiled(work: Path) -> None:
    world, folder = work / "tiled-world", work / "tiled"
    subprocess.run([LANDKILN, "generate", "--seed", "1", "-o", world], check=True)
    subprocess.run([LANDKILN, "export", world, "--to", "tiled", "-o", folder], check=True)
    headless = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(["tmxrasterizer", "--hide-layer", "places", folder / "map.tmj", folder / "map.png"], check=True, env=headless)
    sheet("tiled", [reduced(folder, 900), middle(folder, 900)], 2)


def built_ins(work: Path) -> None:
    islands = bake(work, "island", "4096", "map,fantasy")
    sheet("island", [reduced(world, CROP) for world in islands], 3)
    sheet("island-detail", [middle(world, CROP) for world in islands], 3)
    sheet("fantasy", [view(islands[0], 900, "fantasy.png") for view in (reduced, middle)], 2)
    sheet("archipelago", [reduced(world, CROP) for world in bake(work, "archipelago", "1024")], 3)
    sheet("continents", [reduced(world, 900) for world in bake(work, "continents", "1800x900")], 2)
    lattices = [("four-equations", "384"), ("ising-map", "500"), ("dungeon", "150")]
    sheet("lattices", [reduced(world, 300) for recipe, size in lattices for world in bake(work, recipe, size)], 6)
    sheet("level", [reduced(world, CROP) for world in bake(work, "level", "1200")], 3)


PARTS = {
    part.__name__: part
    for part in (built_ins, landforms, tutorial, editor, front, close_ups, planets, terra, tiled, atlases, blobs, textures)
}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[name](Path(scratch))

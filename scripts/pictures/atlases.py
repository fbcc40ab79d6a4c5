"""The pictures of atlases and textures."""

import json
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from .sheets import LANDKILN, recipes_in, sheet

TILE = 112
BACKGROUND = "#0e1018"
# The terrain at each corner of the map, as a place in SLOPE.
SLOPE = ["deep-water", "water", "sand", "grass", "rock", "snow"]
CORNERS = ["0111122333333", "0112223334444", "0112333334455", "0122333334455", "0122333334444", "0112223333333"]
# Each sprite, and where its foot stands.
SPRITES = [
    ("pine/0", 835, 150),
    ("young-pine/1", 910, 135),
    ("town/0", 725, 240),
    ("snowy/0", 1190, 310),
    ("mystic/0", 880, 340),
    ("oak/0", 590, 350),
    ("young-oak/1", 705, 365),
    ("village/0", 570, 440),
    ("autumn/0", 825, 505),
    ("young-autumn/1", 940, 540),
]
MATERIALS = ["coral", "dry-grass", "forest-floor", "dirt", "cracked-mud", "gravel", "ice", "lava", "floor", "wall", "water", "sand"]
# The steps to the neighbours of a blob's mask, from its lowest bit.
NEIGHBOURS = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)]
# A square of a preview, the gap beside it, and the strip for its name.
SQUARE, GAP, STRIP = 512, 8, 36


def bake(folder: Path, recipe: str | Path, *keys: str) -> Path:
    subprocess.run([LANDKILN, "atlas", recipe, *(f"--set={key}" for key in keys), "-o", folder], check=True)
    return folder


def frames(folder: Path) -> dict[str, Image.Image]:
    page = Image.open(folder / "atlas.png").convert("RGBA")
    rects = {name: frame["frame"] for name, frame in json.loads((folder / "atlas.json").read_text())["frames"].items()}
    return {name: page.crop((at["x"], at["y"], at["x"] + at["w"], at["y"] + at["h"])) for name, at in rects.items()}


def atlases(work: Path) -> None:
    """Corner tiles laid as a map with sprites on it, then more materials, then planets."""
    tiles = frames(bake(work / "tiles", "terrain-tiles", f"atlas.tile={TILE}", "atlas.ktx2=none", "atlas.array=false"))
    sprites, globes = frames(bake(work / "sprites", "sprites")), frames(bake(work / "planets", "planets"))
    columns, rows = len(CORNERS[0]) - 1, len(CORNERS) - 1
    whole = Image.new("RGBA", (columns * TILE, (rows + 3) * TILE), BACKGROUND)
    for row, column in np.ndindex(rows, columns):
        corners = [int(terrain) for line in CORNERS[row : row + 2] for terrain in line[column : column + 2]]
        low = min(corners)
        name = f"{SLOPE[low]}/{(column + 3 * row) % 4}"
        if max(corners) > low:
            name = f"{SLOPE[low]}-{SLOPE[low + 1]}/" + "".join(str(int(corner > low)) for corner in corners)
        whole.paste(tiles[name], (column * TILE, row * TILE))
    for name, x, y in SPRITES:
        sprite = sprites[name].resize((sprites[name].width * 4 // 5, sprites[name].height * 4 // 5), Image.Resampling.LANCZOS)
        whole.alpha_composite(sprite, (x - sprite.width // 2, y - sprite.height))
    for column, name in enumerate(MATERIALS):
        whole.paste(tiles[f"{name}/0"].crop((2, 4, TILE - 2, TILE)), (column * TILE + 2, rows * TILE + 4))
    for column, name in enumerate(sorted(globes, key=lambda name: name.split("/")[::-1])[: columns // 2]):
        globe = globes[name].resize((2 * TILE, 2 * TILE), Image.Resampling.LANCZOS)
        whole.alpha_composite(globe, (2 * TILE * column, (rows + 1) * TILE))
    sheet("atlases", [whole.convert("RGB")], 1)


def blobs(work: Path) -> None:
    """Random islands, each cell with the tile of its neighbours' mask."""
    entries = "{ name = 'water', kind = 'material' }, { name = 'grass', kind = 'material' }"
    isle = "{ name = 'isle', kind = 'transition', between = ['water', 'grass'], set = 'blob' }"
    (work / "blobs.toml").write_text(f"atlas = {{ tile = 64, variants = 1 }}\nentry = [{entries}, {isle}]")
    tiles, (rows, columns) = frames(bake(work / "blobs", work / "blobs.toml")), (6, 21)
    land = np.pad(np.random.default_rng(1).random((rows, columns)) < 0.6, 1)

    def tile(y: int, x: int) -> Image.Image:
        inside = [land[y + dy, x] and land[y, x + dx] and land[y + dy, x + dx] for dx, dy in NEIGHBOURS]
        return tiles[f"isle/{sum(int(is_in) << bit for bit, is_in in enumerate(inside))}" if land[y, x] else "water"]

    sheet("blobs", [tile(row + 1, column + 1) for row, column in np.ndindex(rows, columns)], columns)


def squares(folder: Path, side: int) -> list[Image.Image]:
    """Of a preview: each texture's tiled square if `side` is 0, or its 1:1 square if it is 1. All have the name above."""
    preview, count = Image.open(folder / "preview.png"), len(json.loads((folder / "textures.json").read_text())["textures"])
    pitch, found = SQUARE + GAP, []
    for row, column in (divmod(place, preview.width // (2 * pitch)) for place in range(count)):
        x, y = 2 * pitch * column + GAP // 2, (SQUARE + STRIP) * row
        named = preview.crop((x, y, x + pitch, y + STRIP + SQUARE))
        named.paste(preview.crop((x + side * pitch, y + STRIP, x + (side + 1) * pitch, y + STRIP + SQUARE)), (0, STRIP))
        found.append(named)
    return found


def textures(work: Path) -> None:
    full = bake(work / "full", "textures")
    sheet("textures-close", squares(full, 1), 3)
    sheet("textures-tiled", squares(full, 0), 3)
    # At this size the 1:1 square is the whole texture.
    whole = bake(work / "whole", "textures", f"atlas.texture={SQUARE}")
    sheet("textures", [square.resize((325, 342), Image.Resampling.LANCZOS) for square in squares(whole, 1)], 5)
    (work / "own.toml").write_text(recipes_in("textures")[0])
    sheet("red-sandstone", [Image.open(bake(work / "own", work / "own.toml") / "preview.png")], 1)

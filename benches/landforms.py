#!/usr/bin/env python3
"""Each landform's time against `island`, and its shape against surveyed land. Prints Markdown tables.

    cargo build --release && benches/landforms.py [--surveyed FOLDER [--pictures FOLDER]]

It needs NumPy and rasterio, and Pillow for the pictures. The folder holds the GeoTIFFs that SURVEYS names.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio

ROOT = Path(__file__).resolve().parents[1]
LANDKILN = os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln"))
SEEDS = (1, 2, 3)
# Each built-in: the surveyed file, the side of ours in metres, and keys that bring it to a scale which those cells can show.
SURVEYS = {
    "canyon": ("canyon-grand-canyon", 26_000, []),
    "badlands": ("badlands-green-river", 2000, []),
    "alps": ("glacial-yosemite", 26_000, []),
    "fjords": ("fjord-norway", 60_000, []),
    "volcano": ("volcano-st-helens", 22_000, []),
    "dunes": ("dunes-gobi", 40_000, ["erg.wavelength_m=1500"]),
    "lowland": ("floodplain-pee-dee", 12_000, []),
    "karst": ("karst-yangshuo", 28_000, ["limestone.spacing_m=400"]),
}
# Jasiewicz and Stepinski 2013: the class for so many directions that fall (a row) and that rise (a column).
CLASSES = ["flat", "peak", "ridge", "shoulder", "spur", "slope", "hollow", "footslope", "valley", "pit"]
FORMS = ["000778889", "00777888", "0355668", "335556", "33455", "2244", "222", "22", "1"]
# How far each direction is searched, in cells, and the angle that is still level.
SEARCH, LEVEL_DEG = 10, 1.0


def bake(scratch: Path, recipe: str, flags: list[str]) -> float:
    started = time.monotonic()
    subprocess.run([LANDKILN, "generate", recipe, *flags, "--quiet", "--force", "-o", scratch / "world"], check=True)
    return time.monotonic() - started


def timing(scratch: Path) -> None:
    print("| Built-in | Seconds | Against `island` |\n|---|--:|--:|")
    for recipe in SURVEYS:
        # The first turn fills the driver's shader cache.
        turns = [[bake(scratch, own, ["--seed", str(seed)]) for own in (recipe, "island")] for seed in (0, *SEEDS)][1:]
        ratios = [own / island for own, island in turns]
        spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
        print(f"| `{recipe}` | {statistics.median(own for own, _ in turns):.1f} | {statistics.median(ratios):.1f}x ({spread}) |", flush=True)


def read(path: Path) -> tuple[np.ndarray, float]:
    """The heights, with NaN for voids and the sea, and the width of a cell."""
    with rasterio.open(path) as source:
        height = source.read(1).astype(float)
        return np.where(height > 0, height, np.nan), source.res[0]


def geomorphons(height: np.ndarray, cell_m: float) -> np.ndarray:
    """The class of each cell whose surroundings are all land."""
    rows, columns = height.shape
    own = height[SEARCH:-SEARCH, SEARCH:-SEARCH]
    falls, rises, total = np.zeros(own.shape, int), np.zeros(own.shape, int), np.zeros(own.shape)
    for south, east in [(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1) if y or x]:
        angles = []
        for step in range(1, SEARCH + 1):
            y, x = SEARCH + step * south, SEARCH + step * east
            rise = height[y : y + rows - 2 * SEARCH, x : x + columns - 2 * SEARCH] - own
            angles.append(np.degrees(np.arctan(rise / (step * cell_m * np.hypot(south, east)))))
        balance = np.max(angles, axis=0) + np.min(angles, axis=0)
        falls, rises, total = falls + (balance < -LEVEL_DEG), rises + (balance > LEVEL_DEG), total + balance
    table = np.array([[int(digit) for digit in row.ljust(9, "0")] for row in FORMS])
    return table[falls, rises][np.isfinite(total)]


def row(label: str, maps: list[np.ndarray], cell_m: float) -> str:
    slopes = np.concatenate([np.degrees(np.arctan(np.hypot(*np.gradient(own, cell_m)))).ravel() for own in maps])
    heights = np.mean([np.nanpercentile(own - np.nanmin(own), [10, 50, 90]) for own in maps], axis=0)
    classes = np.concatenate([geomorphons(own, cell_m) for own in maps])
    shares = 100 * np.bincount(classes, minlength=len(CLASSES)) / len(classes)
    groups = [np.nanpercentile(slopes, [50, 90, 99]), heights]
    cells = [", ".join(f"{value:.0f}" for value in group) for group in groups] + [f"{share:.0f}" for share in shares]
    return f"| {label} | {cell_m:.0f} | {' | '.join(cells)} |"


def picture(path: Path, maps: list[np.ndarray], cell_m: float, side: int = 480) -> None:
    """The middle of each, shaded, side by side."""
    from PIL import Image

    crops = []
    for own in maps:
        top, left = (max(length - side, 0) // 2 for length in own.shape)
        south, east = np.gradient(own[top : top + side, left : left + side], cell_m)
        light = np.nan_to_num(np.clip((east / 2 + south / 2 + 0.707) / np.sqrt(1 + east**2 + south**2), 0, 1), nan=0.5)
        crops.append(np.pad(light, [(0, side + 4 - length) for length in light.shape]))
    Image.fromarray((255 * np.hstack(crops)).astype(np.uint8)).save(path)


def shapes(scratch: Path, surveyed: Path, pictures: Path | None) -> None:
    print(f"\n| Land | Cell m | Slopes | Heights m | {' | '.join(CLASSES)} |\n|---|{'--:|' * (3 + len(CLASSES))}")
    for recipe, (name, side_m, keys) in SURVEYS.items():
        real, cell_m = read(surveyed / f"{name}.tif")
        flags = [f"--set={key}" for key in [f"world.extent_m={side_m}", *keys]] + ["--size", f"{side_m / cell_m:.0f}", "--layers", "height"]
        made = []
        for seed in SEEDS:
            bake(scratch, recipe, [*flags, "--seed", str(seed)])
            made.append(read(scratch / "world/height.tif")[0])
        print(row(f"`{recipe}`", made, cell_m), row(name, [real], cell_m), sep="\n", flush=True)
        if pictures:
            picture(pictures / f"{recipe}.png", [real, *made], cell_m)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--surveyed", type=Path, help="compare shapes with the files in this folder, and time nothing")
    parser.add_argument("--pictures", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as folder:
        if options.surveyed:
            shapes(Path(folder), options.surveyed, options.pictures)
        else:
            timing(Path(folder))

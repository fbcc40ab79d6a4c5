#!/usr/bin/env python3
"""From the Earth's heights alone, terra must give most land its observed Köppen class, however the Earth is turned."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import rasterio
from PIL import Image

EARTH = Path(os.environ["SHARED"]) / "data/earth"
# The observed map's ids. Its As counts as Aw.
OBSERVED = (
    "- Af Am Aw Aw BSh BSk BWh BWk Cfa Cfb Cfc Csa Csb Csc Cwa Cwb Cwc "
    "Dfa Dfb Dfc Dfd Dsa Dsb Dsc Dsd Dwa Dwb Dwc Dwd EF ET"
)
MIN_GROUP, MIN_CLASS = 0.75, 0.50
MAX_SPREAD = 0.01

Turn = Callable[[np.ndarray], np.ndarray]
CASES: list[tuple[str, Turn, int]] = [
    ("as it is", lambda cells: cells, 1),
    ("north for south, moved 101 degrees", lambda cells: np.roll(cells[::-1], 404, axis=1), 1),
    ("turned over, moved 217 degrees, spun backward", lambda cells: np.roll(cells[::-1, ::-1], 868, axis=1), -1),
]


def score(folder: Path, turn: Turn, spin: int) -> tuple[float, float]:
    """Return the shares of the land's area in the right main group, and in the right class."""
    with (
        rasterio.open(EARTH / "elevation.tif") as source,
        rasterio.open(folder / "in.tif", "w", **source.profile) as to,
    ):
        to.write(turn(source.read(1)), 1)
    bake = ["generate", "terra", "--from", str(folder / "in.tif"), "--set", f"seasons.spin={spin}"]
    world = folder / "world"
    subprocess.run([os.environ["LANDKILN"], *bake, "--layers", "koppen", "--quiet", "-o", str(world)], check=True)
    legend = json.loads((world / "world.json").read_text())["layers"]["koppen"]["legend"]
    made = np.array(legend)[np.asarray(Image.open(world / "koppen.png"))]
    with rasterio.open(EARTH / "koppen.tif") as source:
        real = np.array(OBSERVED.split())[turn(source.read(1))]
    rows = len(real)
    area = np.sin(np.pi * (np.arange(rows) + 0.5) / rows)[:, None] * (real != "-")
    return area[made.astype("U1") == real.astype("U1")].sum() / area.sum(), area[made == real].sum() / area.sum()


scores = []
for name, turn, spin in CASES:
    with tempfile.TemporaryDirectory() as scratch:
        group, exact = score(Path(scratch), turn, spin)
    print(f"The Earth {name}: main group {group:.1%}, class {exact:.1%}")
    assert group >= MIN_GROUP and exact >= MIN_CLASS
    scores.append((group, exact))
assert np.ptp(scores, axis=0).max() < MAX_SPREAD, scores

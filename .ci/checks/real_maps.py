#!/usr/bin/env python3
"""`generate --from` bakes each real height map, with the size, voids, heights and cells that its source gives."""

import json
import os
import re
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio

DATA = Path(os.environ["SHARED"]).resolve() / "data"
LANDKILN = Path(os.environ["LANDKILN"]).resolve()
# Climate on the same grids.
NOT_HEIGHTS = {"koppen.tif", "precipitation-monthly.tif", "temperature-monthly.tif"}


class Known(NamedTuple):
    size: list[int]
    extremes: tuple[float, float]
    voids: int = 0
    cell_m: tuple[float, float] | None = None
    flags: str = ""


KNOWN = {
    "mackay.tif": Known([738, 919], (1733, 3645), cell_m=(30, 30)),
    "some_nodata.tif": Known([74, 92], (1733, 3603), 10, (300, 300)),
    "N42E001.hgt": Known([1201, 1201], (349, 3100), 7652, (68.3, 92.6)),
    "hugo_site.asc": Known([76, 55], (1660, 1711), 2028),
    "iceland.png": Known([500, 289], (0, 255), flags="--range 0:255"),
    "terrarium.png": Known([256, 256], (715, 2489), flags="--encoding terrarium"),
    "heightmap.r16": Known([256, 256], (450.0, 4830.8), flags="--range 0:6553.5"),
    "mountain1.exr": Known([256, 256], (0, 1005)),
    "world.byte.tif": Known([2880, 1200], (0, 1)),
    "elevation.tif": Known([1440, 720], (-9466, 6260)),
}


def gdal(file: Path | str) -> np.ma.MaskedArray:
    with rasterio.open(file) as raster:
        return raster.read(1, masked=True)


def surveyed(file: Path) -> Known:
    """GDAL's answers, with the cell that the table of sources gives."""
    row = re.search(rf"^\| {file.stem} \| ([\d.]+) \|", (file.parent / "SOURCES.md").read_text(), re.MULTILINE)
    assert row, f"nothing is known of {file}"
    heights, cell_m = gdal(file), float(row[1])
    return Known(list(heights.shape[::-1]), (heights.min(), heights.max()), np.ma.count_masked(heights), (cell_m,) * 2)


def check(file: Path) -> None:
    known = KNOWN.get(file.name) or surveyed(file)
    small = ["--set", "world.grid=128", "--layers", "height,water", "--force", *known.flags.split()]
    ran = subprocess.run([LANDKILN, "generate", "--from", file, *small], capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr
    world, heights = json.loads(Path("world/world.json").read_text()), gdal("world/height.tif")
    voids = re.search(r"has (\d+) voids?", ran.stderr)
    assert (world["size"], int(voids[1]) if voids else 0) == (known.size, known.voids), ran.stderr
    assert np.isfinite(heights).all() and np.allclose([heights.min(), heights.max()], known.extremes, rtol=0, atol=0.99)
    assert known.cell_m is None or np.allclose(world["cell_m"], known.cell_m, rtol=0.001), world["cell_m"]
    if file.suffix in (".tif", ".hgt", ".asc"):
        assert (heights == gdal(file)).all()
        assert rasterio.open("world/height.tif").transform.almost_equals(rasterio.open(file).transform, 1e-9)


warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
maps = sorted(file for file in DATA.rglob("*.*") if file.suffix != ".md" and file.name not in NOT_HEIGHTS)
assert {file.name for file in maps} > set(KNOWN)
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for file in maps:
        print(file.relative_to(DATA))
        check(file)

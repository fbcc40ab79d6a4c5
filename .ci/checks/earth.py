#!/usr/bin/env python3
"""On the Earth's heights, `terra` must drain the great basins, and its exports must show the right side of the globe."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import rasterio
from PIL import Image

EARTH = Path(os.environ["SHARED"]) / "data/earth/elevation.tif"
# West, south, east and north of the middle of each.
BASINS = {"Congo": (16, -4, 24, 3), "Amazon": (-70, -8, -58, 0), "Danube": (18, 45, 22, 48), "Yangtze": (104, 29, 107, 32)}
# A box round each mouth, and the published area of the basin in square kilometres. At this size the Congo's gorge is
# lost, and its lowest way out is the Ogooué's valley.
MOUTHS = {"Congo": ((8, -8, 14, 2), 3.7e6), "Amazon": ((-56, -4, -48, 2), 6.3e6), "Ob": ((64, 64, 74, 70), 3.0e6)}


def landkiln(*arguments: str | Path) -> None:
    subprocess.run([os.environ["LANDKILN"], *arguments, "--quiet"], check=True)


def part(values: np.ndarray, box: tuple[int, int, int, int]) -> np.ndarray:
    west, south, east, north = box
    return values[4 * (90 - north) : 4 * (90 - south), 4 * (west + 180) : 4 * (east + 180)]


def read(path: Path) -> np.ndarray:
    with rasterio.open(path) as raster:
        assert raster.crs.to_epsg() == 4326 and tuple(raster.bounds) == (-180, -90, 180, 90), (raster.crs, raster.bounds)
        return raster.read(1)


def main(work: Path) -> None:
    world = work / "earth"
    landkiln("generate", "terra", "--from", EARTH, "--layers", "height,water,flow,map", "-o", world)
    height, water, flow = (read(world / f"{layer}.tif") for layer in ("height", "water", "flow"))
    assert (height == read(EARTH)).all()
    for name, box in BASINS.items():
        wet = (part(water, box) > 0).mean()
        print(f"{wet:.0%} of the {name}'s basin has water, rivers included")
        assert wet < 0.3, name
    for name, (box, area_km2) in MOUTHS.items():
        ratio = part(flow, box).max() / 1e6 / area_km2
        print(f"The {name} drains {ratio:.2f} times its published area")
        assert 0.6 < ratio < 1.6, name

    landkiln("export", world, "--to", "xyz", "-o", work / "xyz")
    (tile,) = (path for path in (work / "xyz").rglob("0/0/0.png") if "map" not in path.parts)
    red, green, blue = np.asarray(Image.open(tile).convert("RGB"), float).transpose(2, 0, 1)
    metres = (65536 * red + 256 * green + blue) / 10 - 10000
    for longitude, latitude in (88, 33), (-150, 30), (-40, 74):
        y = 128 - 128 * np.arcsinh(np.tan(np.radians(latitude))) / np.pi
        wanted = height[4 * (90 - latitude), 4 * (longitude + 180)]
        assert abs(metres[int(y), int(128 + longitude / 180 * 128)] - wanted) < 600, (longitude, latitude)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

#!/usr/bin/env python3
"""Islands and their detail measure like surveyed land, and the Earth's coast gives the Earth's deserts and rain forests."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import rasterio

SHARED = Path(os.environ["SHARED"])
THOROUGH = bool(os.environ.get("THOROUGH"))
# West, south, east and north, in degrees.
PLACES = {"Sahara": (-8, 18, 30, 29), "Amazon": (-72, -8, -55, 2), "Congo": (15, -5, 28, 3)}


def generate(folder: Path, *arguments: str | Path) -> None:
    subprocess.run([os.environ["LANDKILN"], "generate", *arguments, "-o", folder, "--quiet"], check=True)


def islands_have_real_landforms(work: Path) -> None:
    if THOROUGH:
        generate(work / "large", "--seed", "1", "--size", "8192", "--layers", "height")
    for seed in range(1, 11 if THOROUGH else 4):
        generate(work / f"seed-{seed}", "--seed", str(seed), "--layers", "height")
    subprocess.run([sys.executable, "-B", SHARED / "tools/landform.py", *sorted(work.glob("*/height.tif"))], check=True)


def enlarged_maps_have_the_character_of_surveyed_ones() -> None:
    subprocess.run([sys.executable, "-B", SHARED / "tools/closeup.py", os.environ["LANDKILN"]], check=True)


def the_sahara_is_dry(work: Path) -> None:
    generate(
        work / "earth", "continents", "--coast", SHARED / "data/world.byte.tif", "--size", "720", "--layers", "rain"
    )
    with rasterio.open(work / "earth/rain.tif") as rain:
        mm = {name: float(rain.read(1, window=rain.window(*bounds)).mean()) for name, bounds in PLACES.items()}
    print(", ".join(f"{name} {value:.0f} mm" for name, value in mm.items()))
    assert 3 * mm["Sahara"] < min(mm["Amazon"], mm["Congo"])


with tempfile.TemporaryDirectory() as scratch:
    the_sahara_is_dry(Path(scratch))
    enlarged_maps_have_the_character_of_surveyed_ones()
    islands_have_real_landforms(Path(scratch))

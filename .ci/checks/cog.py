#!/usr/bin/env python3
"""GDAL's validator accepts `--to cog`, which holds the world's samples, and GDAL lays the features on the heights."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import rasterio

LANDKILN = os.environ["LANDKILN"]
# Debian's gdal-bin brings the validator for Debian's own Python.
VALIDATOR = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff", "--full-check=yes"]


def check(world: Path, overviews: int, *arguments: str) -> None:
    output = world.with_name(f"{world.name}-cog")
    subprocess.run([LANDKILN, "generate", *arguments, "-o", world, "--quiet"], check=True)
    subprocess.run([LANDKILN, "export", world, "--to", "cog", "-o", output, "--quiet"], check=True, capture_output=True)
    for plain in world.glob("*.tif"):
        said = subprocess.run([*VALIDATOR, output / plain.name], check=True, capture_output=True, text=True).stdout
        assert "is a valid" in said and "warning" not in said, said
        with rasterio.open(plain) as given, rasterio.open(output / plain.name) as made:
            assert np.array_equal(given.read(), made.read()) and (given.crs, given.transform) == (made.crs, made.transform)
            assert made.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG" and len(made.overviews(1)) == overviews
            if overviews:
                half = (given.count, given.height // 2, given.width // 2)
                means = given.read().reshape(half[0], half[1], 2, half[2], 2).mean(axis=(2, 4))
                assert np.allclose(made.read(out_shape=half), means, atol=1e-3)
    print(f"{world.name}: the validator accepts each layer, with {overviews} overviews")


def main(work: Path) -> None:
    island = work / "island"
    check(island, 2, "--size", "600x520", "--set", "world.grid=128", "--layers", "height,wind,features")
    assert subprocess.run([*VALIDATOR, island / "height.tif"], check=False, capture_output=True).returncode != 0
    check(work / "planet", 0, "planet", "--size", "64", "--layers", "height")
    with rasterio.open(island / "height.tif") as raster:
        assert raster.crs is None
    told = subprocess.run(["ogrinfo", "-so", "-al", island / "features.geojson"], check=True, capture_output=True, text=True)
    assert "ENGCRS" in told.stdout and '"metre"' in told.stdout and "WGS 84" not in told.stdout, told.stdout
    assert json.loads((island / "features.geojson").read_text())["features"]
    print("GDAL takes the features to be in metres")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

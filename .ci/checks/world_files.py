#!/usr/bin/env python3
"""GDAL, pngcheck and Pillow open every file of a world folder, and find in it what world.json says."""

import csv
import hashlib
import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import rasterio
from PIL import Image
from rasterio.transform import Affine
from rasterio.windows import Window

LANDKILN = os.environ["LANDKILN"]
ALL = "height,height16,land,pattern,map,normal,flow,water,wear,deposit,temperature,rain,wind,biome,splat,features,soil,ice"
ALL += ",zones,fantasy"
MODES = {
    "height16": "I;16",
    "pattern": "I;16",
    "land": "L",
    "biome": "L",
    "zones": "L",
    "fantasy": "RGB",
    "map": "RGB",
    "normal": "RGB",
    "splat": "RGBA",
}


def generate(folder: Path, *arguments: str) -> Path:
    subprocess.run([LANDKILN, "generate", *arguments, "-o", folder, "--quiet"], check=True)
    return folder


def read_tiff(path: Path) -> np.ndarray:
    told = subprocess.run(["gdalinfo", "-json", "-checksum", path], capture_output=True, check=True, text=True)
    assert not told.stderr, told.stderr
    structure = json.loads(told.stdout)["metadata"]["IMAGE_STRUCTURE"]
    assert (structure["COMPRESSION"], structure["PREDICTOR"]) == ("DEFLATE", "3"), structure
    with rasterio.open(path) as raster:
        assert set(raster.block_shapes) == {(256, 256)} and set(raster.dtypes) == {"float32"}
        assert raster.count == (2 if path.stem == "wind" else 1)
        return np.moveaxis(raster.read(), 0, -1)


def read_png(path: Path) -> np.ndarray:
    subprocess.run(["pngcheck", "-q", path], check=True)
    with Image.open(path) as image:
        assert image.mode == MODES[path.stem], (path, image.mode)
        return np.atleast_3d(np.array(image))


def check(folder: Path) -> None:
    world = json.loads((folder / "world.json").read_text())
    (columns, rows), layers, samples = world["size"], world["layers"], {}
    assert {path.name for path in folder.iterdir()} == {entry["file"] for entry in layers.values()} | {"world.json"}
    for name, entry in layers.items():
        path = folder / entry["file"]
        assert hashlib.sha256(path.read_bytes()).hexdigest() == entry["sha256"], name
        if path.suffix == ".geojson":
            subprocess.run(["ogrinfo", "-q", "-so", "-al", path], check=True, stdout=subprocess.DEVNULL)
            continue
        if path.suffix in (".svg", ".csv"):
            # illustrated_map.py reads these.
            continue
        values = samples[name] = read_tiff(path) if path.suffix == ".tif" else read_png(path)
        assert values.shape[:2] == (rows, columns), name
        if values.dtype != np.uint16:
            assert [float(values.min()), float(values.max())] == entry["range"], name
    least, most = layers["height16"]["range"]
    step = (most - least) / 65535
    assert np.abs(least + samples["height16"] * step - samples["height"]).max() <= 0.501 * step
    if not world["inputs"]:
        with rasterio.open(folder / "height.tif") as raster:
            assert raster.crs is None and list(raster.res) == world["cell_m"]
            assert np.allclose(raster.bounds, [0, 0, columns * raster.res[0], rows * raster.res[1]])
    print(f"{folder.name}: {len(layers)} layers of {columns}x{rows} open")


def check_place(work: Path, name: str, crs: str, transform: Affine, kind: str) -> None:
    """A world made from a georeferenced map lies where the map did, at twice its size too."""
    source, (y, x) = work / f"{name}.tif", np.mgrid[:40, :60]
    with rasterio.open(source, "w", "GTiff", 60, 40, 1, crs, transform, "float32") as raster:
        raster.update_tags(AREA_OR_POINT=kind)
        raster.write((300 + 80 * np.sin(x / 7) * np.cos(y / 5)).astype("float32"), 1)
    folder = generate(work / name, "--from", str(source), "--size", "120", "--layers", "height,height16")
    check(folder)
    with rasterio.open(source) as given, rasterio.open(folder / "height.tif") as made:
        assert made.crs == given.crs and np.allclose(made.bounds, given.bounds, rtol=1e-12, atol=0), made.bounds


def query(path: Path, sql: str) -> list[dict[str, str]]:
    command = ["ogr2ogr", "-f", "CSV", "/vsistdout/", str(path), "-dialect", "SQLite", "-sql", sql]
    return list(csv.DictReader(subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines()))


def check_window(work: Path, name: str, window: Window, *arguments: str) -> None:
    """A window lies where GDAL puts that part of the whole, and has the features that GDAL clips from it, all valid."""
    arguments += ("--set", "world.grid=128", "--layers", "height,features")
    whole = generate(work / f"{name}-whole", *arguments)
    part = generate(work / f"{name}-part", *arguments, "--window", ",".join(map(str, window.flatten())))
    with rasterio.open(whole / "height.tif") as all_cells, rasterio.open(part / "height.tif") as own:
        assert own.crs == all_cells.crs and np.array_equal(own.read(), all_cells.read(window=window))
        assert np.allclose(own.bounds, all_cells.window_bounds(window), rtol=1e-12, atol=0), own.bounds
        box = "BuildMbr({!r}, {!r}, {!r}, {!r})".format(*own.bounds)
    assert not query(part / "features.geojson", "SELECT kind, number FROM features WHERE NOT ST_IsValid(geometry)")
    sums = "SELECT kind, number, name, SUM(ST_Area(g) + ST_Length(g) + (ST_Dimension(g) = 0)) AS size FROM"
    sums += " (SELECT *, {} AS g FROM features) WHERE g IS NOT NULL GROUP BY kind, number, name"
    clipped = query(whole / "features.geojson", sums.format(f"ST_Intersection(geometry, {box})"))
    found = query(part / "features.geojson", sums.format("geometry"))
    assert len(found) > 2
    for row, expected in zip(found, clipped, strict=True):
        assert np.isclose(float(row.pop("size")), float(expected.pop("size")), rtol=1e-3) and row == expected, row
    print(f"{name}: a window has its place, and {len(found)} features as GDAL clips them")


def check_bigtiff(path: Path) -> None:
    """A unit test makes a small image whose last tiles lie past 4 GiB."""
    test = ["cargo", "test", "--release", "--quiet", "--lib", "a_file_past_4_gib_becomes_a_bigtiff"]
    subprocess.run(test, env={**os.environ, "KEEP_BIGTIFF": str(path)}, check=True, capture_output=True)
    assert path.stat().st_size > 1 << 32 and np.array_equal(read_tiff(path).ravel(), np.arange(300 * 300))
    print("a BigTIFF opens")


def main(work: Path) -> None:
    check_bigtiff(work / "big.tif")
    check(generate(work / "island", "--size", "601x389", "--tile", "256", "--set", "world.grid=128", "--layers", ALL))
    check(generate(work / "smallest", "four-equations", "--size", "2"))
    check(generate(work / "dungeon", "dungeon", "--size", "257x129"))
    check_place(work, "area", "EPSG:32632", Affine(30, 0, 500_000, 0, -30, 5_200_000), "Area")
    check_place(work, "point", "EPSG:4326", Affine(0.001, 0, 8, 0, -0.001, 46), "Point")
    check_window(work, "continents", Window(211, 93, 301, 157), "continents", "--seed", "3", "--size", "700x350")
    for name in ("area", "point"):
        check_window(work, name, Window(17, 9, 81, 55), "--from", str(work / f"{name}.tif"), "--size", "120")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

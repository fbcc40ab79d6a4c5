#!/usr/bin/env python3
"""GDAL finds the states of a sphere valid, apart, as large as they say, and like their raster, also in a window.

Given the Earth's heights, people are many where they are on the Earth, and few in its deserts, tundra and high plateaus.
"""

import csv
import json
import os
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import rasterio
from PIL import Image
from rasterio.features import rasterize
from rasterio.windows import from_bounds

EARTH = Path(os.environ["SHARED"]) / "data/earth/elevation.tif"
# West, south, east and north.
CROWDED = {"India": (75, 20, 88, 28), "China": (108, 24, 120, 36), "Europe": (0, 45, 25, 53)}
EMPTY = {"Sahara": (-5, 19, 25, 28), "Siberia": (95, 62, 140, 72), "Tibet": (81, 31, 95, 36)}


def generate(folder: Path, *arguments: str) -> Path:
    recipe = ["terra", "--from", str(EARTH), "--set", "world.grid=512", "--cache", str(folder.parent / "cache")]
    layers = ["--layers", "states,population,features,fantasy_svg"]
    subprocess.run(
        [os.environ["LANDKILN"], "generate", *recipe, *layers, *arguments, "-o", folder, "--quiet"], check=True
    )
    return folder


def query(folder: Path, sql: str) -> list[dict[str, str]]:
    command = [
        "ogr2ogr",
        "-f",
        "CSV",
        "/vsistdout/",
        str(folder / "features.geojson"),
        "-dialect",
        "SQLite",
        "-sql",
        sql,
    ]
    return list(csv.DictReader(subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines()))


def check_polygons(folder: Path) -> np.ndarray:
    """Gives the ids of the layer."""
    assert not query(folder, "SELECT number, name FROM features WHERE kind = 'state' AND NOT ST_IsValid(geometry)")
    features = json.loads((folder / "features.geojson").read_text())["features"]
    states = [(own["geometry"], own["properties"]) for own in features if own["properties"]["kind"] == "state"]
    legend = json.loads((folder / "world.json").read_text())["layers"]["states"]["legend"]
    assert states and all(legend[told["number"]] == told["name"] for _, told in states)
    with rasterio.open(folder / "population.tif") as raster, Image.open(folder / "states.png") as image:
        ids, transform = np.array(image), raster.transform
    shapes = [(shape, told["number"]) for shape, told in states]
    drawn, backward = (rasterize(order, ids.shape, transform=transform) for order in (shapes, shapes[::-1]))
    both, either = (drawn > 0) & (ids > 0), (drawn > 0) | (ids > 0)
    assert (drawn != backward).sum() < 1e-4 * both.sum(), "states overlap"
    # A border on a river runs through the middles of cells, which may then go either way.
    alike, shared = (drawn == ids)[both].mean(), both.sum() / either.sum()
    print(f"{len(states)} states: polygons and layer share {shared:.2%} of their land, and agree on {alike:.2%} of that")
    assert alike > 0.99 and shared > 0.98
    return ids


def check_measures(folder: Path) -> None:
    """Against SpatiaLite's, which are on the ellipsoid."""
    for kinds, key, true, least in [
        ("'state'", "area_km2", "ST_Area(geometry, 1) / 1e6", 1e6),
        ("'river', 'road', 'sea_route'", "length_km", "ST_Length(geometry, 1) / 1e3", 100),
    ]:
        sql = f"SELECT {key} AS told, SUM({true}) AS found FROM features WHERE kind IN ({kinds}) AND {key} > {least}"
        ratios = np.array(
            [float(row["told"]) / float(row["found"]) for row in query(folder, sql + " GROUP BY kind, number")]
        )
        assert len(ratios) > 10 and np.abs(ratios - 1).max() < (0.1 if key == "area_km2" else 0.01), (key, ratios)


def check_people(folder: Path) -> None:
    with rasterio.open(folder / "population.tif") as raster:
        means = {
            name: raster.read(1, window=from_bounds(*box, raster.transform)).mean()
            for name, box in (CROWDED | EMPTY).items()
        }
    print("people on a square kilometre:", ", ".join(f"{name} {mean:.2f}" for name, mean in means.items()))
    assert min(means[name] for name in CROWDED) > 5 * max(means[name] for name in EMPTY)


def check_lettering(folder: Path) -> None:
    svg = ElementTree.parse(folder / "fantasy.svg").getroot()
    texts = {"".join(text.itertext()): text for text in svg.iterfind(".//{*}text")}
    states = query(folder, "SELECT name, capital FROM features WHERE kind = 'state'")
    assert np.mean([state["name"].upper() in texts and state["capital"] in texts for state in states]) > 0.9
    assert sum(words.startswith("River ") and len(text) > 0 for words, text in texts.items()) > 3
    assert {"30°N", "60°S", "90°W"} <= texts.keys()
    # Each bar's outline is the only line of its width in the cartouche.
    (km,) = (float(words.split()[0]) for words in texts if words.endswith("along each parallel"))
    outlines = [path.attrib["d"][1:].split() for path in svg.iterfind("{*}g[@id='furniture']/{*}g/{*}path")]
    bars = [
        float(box[2]) - float(box[0]) for box in outlines if len(box) == 10 and box[1] == box[3] and box[2] == box[4]
    ]
    true = km / (2 * np.pi * 6371 * np.cos(np.radians([0, 30, 60]))) * float(svg.attrib["viewBox"].split()[2])
    assert np.allclose(bars, true, rtol=0.003), (bars, true)


def main(work: Path) -> None:
    whole = generate(work / "whole", "--size", "512")
    ids = check_polygons(whole)
    check_measures(whole)
    check_people(whole)
    check_lettering(whole)
    part = check_polygons(generate(work / "part", "--size", "512", "--window", "270,50,121,67"))
    assert np.array_equal(part, ids[50:117, 270:391])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

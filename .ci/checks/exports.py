#!/usr/bin/env python3
"""GDAL, OpenEXR, trimesh and Tiled open the exports of baked worlds, and find in them the heights of height.tif."""

import json
import os
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import OpenEXR
import rasterio
import trimesh
from PIL import Image
from rasterio.errors import NotGeoreferencedWarning
from scipy.ndimage import map_coordinates

LANDKILN = os.environ["LANDKILN"]
NO_DRIVER = {"WGPU_BACKEND": "vulkan", "VK_ICD_FILENAMES": "none.json", "VK_DRIVER_FILES": "none.json"}
warnings.simplefilter("ignore", NotGeoreferencedWarning)


def gdal(path: Path) -> np.ndarray:
    if path.suffix == ".png":
        subprocess.run(["pngcheck", "-q", path], check=True)
    with rasterio.open(path) as raster:
        return raster.read().astype(float).squeeze()


def gdal_raw(path: Path, columns: int, rows: int) -> np.ndarray:
    assert path.stat().st_size == 2 * columns * rows
    header = f"ENVI\nsamples = {columns}\nlines = {rows}\nbands = 1\ndata type = 12\nbyte order = 0\ninterleave = bsq\n"
    path.with_suffix(".hdr").write_text(header)
    return gdal(path)


def openexr(path: Path) -> dict[str, np.ndarray]:
    with OpenEXR.File(str(path), separate_channels=True) as file:
        return {name: channel.pixels.copy() for name, channel in file.channels().items()}


class World:
    def __init__(self, folder: Path, *arguments: str) -> None:
        subprocess.run([LANDKILN, "generate", *arguments, "-o", folder, "--quiet"], check=True)
        self.folder, self.metres = folder, gdal(folder / "height.tif")
        self.cell_m = json.loads((folder / "world.json").read_text())["cell_m"][0]

    def export(self, target: str, *flags: str, driver: dict[str, str] = NO_DRIVER) -> tuple[Path, dict[str, Any]]:
        folder = Path(tempfile.mkdtemp(dir=self.folder.parent))
        command = [LANDKILN, "export", str(self.folder), "--to", target, "-o", str(folder), "--quiet", *flags]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env={**os.environ, **driver})
        return folder, json.loads((folder / "export.json").read_text())

    def compare(self, name: str, metres: np.ndarray, spacing_m: list[float], step_m: float) -> None:
        """`metres` has north first, and starts on the first cell. SciPy says what the world is at each sample."""
        rows, columns = np.indices(metres.shape)
        cells = [rows * spacing_m[1] / self.cell_m, columns * spacing_m[0] / self.cell_m]
        expected = map_coordinates(self.metres, cells, order=1, mode="nearest")
        miss = np.abs(metres - expected).max()
        assert miss <= step_m < np.abs(metres[::-1] - expected).max(), (name, miss, step_m)
        print(f"{name}: {metres.shape[1]}x{metres.shape[0]}, within {miss:.4f} m; a step is {step_m:.4f} m")


def check_water(world: World, folder: Path, first_vertex: np.ndarray) -> None:
    """In Godot's axes, rivers run on the water of the world's cells, and each lake has a surface at its level."""
    features, surface = json.loads((folder / "features.json").read_text()), world.metres + gdal(world.folder / "water.tif")
    x, y, z = np.array([[at["x"], at["y"], at["z"]] for river in features["rivers"] for at in river["points"]]).T
    columns, rows = np.rint((np.c_[x, z] - first_vertex) / world.cell_m).astype(int).T
    share = (np.abs(y - surface[rows, columns]) < 1).mean()
    sheets = trimesh.load_scene(folder / "water.glb").geometry["lakes"].vertices[:, 1]
    assert share > 0.9 and features["lakes"], share
    assert all(np.abs(sheets - lake["points"][0]["y"]).min() < 0.01 for lake in features["lakes"])
    print(f"godot: {share:.1%} of the points of {len(features['rivers'])} rivers are within 1 m of their cell's surface")


def check_engines(world: World) -> None:
    folder, told = world.export("unity")
    side, (width, height, length) = told["resolution"], told["terrain_size"]
    metres = told["position"][1] + gdal_raw(folder / "height.raw", side, side)[::-1] / 65536 * height
    world.compare("unity", metres, [width / (side - 1), length / (side - 1)], height / 65536)
    assert (gdal(folder / "splat.png").sum(axis=0) == 255).all()

    folder, told = world.export("unreal")
    x_cm, y_cm, scale = told["scale"]
    centimetres = told["location"][2] + (gdal(folder / "height.png") - 32768) / 128 * scale
    world.compare("unreal", centimetres / 100, [x_cm / 100, y_cm / 100], scale / 12800)
    assert np.all(np.sum([gdal(folder / f"weight-{layer}.png") for layer in told["layers"]], axis=0) == 255)

    folder, told = world.export("godot")
    channels = openexr(folder / "height.exr")
    assert sorted(channels) == ["B", "G", "R"] and channels["R"].dtype == np.float32
    world.compare("godot", channels["R"], [told["vertex_spacing"]] * 2, 0.01)
    assert (openexr(folder / "control.exr")["R"].view(np.uint32) >> 27).max() <= 3
    assert 0.25 <= told["vertex_spacing"] <= 100 and told["import_scale"] == 1
    check_water(world, folder, np.array(told["position"]) * told["vertex_spacing"])

    folder, told = world.export("minecraft")
    (low, high), block_m = told["block_levels"], told["block_height_m"]
    blocks = low + gdal(folder / "height.png") / 65535 * (high - low)
    metres = (blocks - told["water_level"]) * block_m
    world.compare("minecraft", metres, [told["block_width_m"]] * 2, (high - low) / 65535 * block_m)


def check_plain(world: World) -> None:
    for target in ["png16", "r16"]:
        folder, told = world.export(target)
        words = gdal(folder / "height.png") if target == "png16" else gdal_raw(folder / "height.r16", *told["size"])
        low, high = told["range_m"]
        world.compare(target, low + words / 65535 * (high - low), told["spacing_m"], (high - low) / 65535)
    assert np.array_equal(openexr(world.export("exr")[0] / "height.exr")["Y"], world.metres)


def check_mesh(world: World) -> None:
    folder, told = world.export("gltf", "--error", "12")
    meshes = trimesh.load_scene(folder / "terrain.glb").geometry
    ground, middle = meshes["terrain"], (np.array(world.metres.shape[::-1]) - 1) / 2
    assert (ground.face_normals[:, 1] > 0).all() and len(ground.faces) == told["triangles"]
    assert np.array_equal(ground.visual.material.baseColorTexture, np.asarray(Image.open(world.folder / "map.png")))
    columns, rows = np.rint(ground.vertices[:, ::2] / world.cell_m + middle).astype(int).T
    assert np.array_equal(ground.vertices[:, 1], world.metres[rows, columns])
    assert np.allclose(ground.visual.uv, np.c_[columns + 0.5, 2 * middle[1] + 0.5 - rows] / (2 * middle + 1), atol=1e-6)
    features = json.loads((world.folder / "features.geojson").read_text())["features"]
    levels = [0] + [feature["properties"]["level_m"] for feature in features if "level_m" in feature["properties"]]
    sheets = meshes["water"].vertices[:, 1]
    assert len(levels) > 1 and all(np.abs(sheets - level).min() < 0.01 for level in levels), levels
    print(f"gltf: {len(ground.faces)} triangles, with the sea and its lakes at their levels")


def check_sphere(planet: World) -> None:
    folder, told = planet.export("gltf")
    for level in told["levels"]:
        joined = trimesh.load_scene(folder / level["file"]).to_mesh()
        joined.merge_vertices(merge_tex=True, merge_norm=True)
        assert joined.is_watertight and joined.is_winding_consistent and joined.euler_number == 2 and joined.volume > 0
    print(f"gltf: {len(told['levels'])} spheres are watertight")


def rasterise(world: World, *flags: str) -> tuple[np.ndarray, dict[str, Any]]:
    """The colour that Tiled draws round each inner corner of the grid, and the map."""
    folder, _ = world.export("tiled", "--tile", "16", *flags, driver={})
    swift = {"WGPU_BACKEND": "vulkan", "VK_ICD_FILENAMES": os.environ["SWIFTSHADER"]}
    other, _ = world.export("tiled", "--tile", "16", *flags, driver=swift)
    assert (folder / "landkiln.json").read_text() == (other / "landkiln.json").read_text(), "the drivers differ"
    command = ["tmxrasterizer", "--hide-layer", "places", "--hide-layer", "scenery", str(folder / "map.tmj"), str(folder / "drawn.png")]
    subprocess.run(command, check=True, env={**os.environ, "QT_QPA_PLATFORM": "offscreen"}, capture_output=True)
    drawn, tiled = (
        np.array(Image.open(folder / "drawn.png").convert("RGBA")),
        json.loads((folder / "map.tmj").read_text()),
    )
    assert drawn.shape[:2] == (16 * tiled["height"], 16 * tiled["width"]) and (drawn[..., 3] == 255).all()
    around = drawn[8:-8, 8:-8, :3].reshape(tiled["height"] - 1, 16, tiled["width"] - 1, 16, 3)
    return around[:, 5:11, :, 5:11].mean(axis=(1, 3)), tiled


def places(tiled: dict[str, Any]) -> list[dict[str, Any]]:
    return [place for layer in tiled["layers"] if layer["name"] == "places" for place in layer["objects"]]


def check_tiled(island: World, dungeon: World) -> None:
    colours, tiled = rasterise(island, "--size", "60")
    rows, columns = (np.indices(colours.shape[:2]) + 1) * island.metres.shape[1] // 60
    blue, metres = colours[..., 2] > colours[..., 0] + 30, island.metres[rows, columns]
    assert blue[metres < -20].mean() > 0.97 and blue[metres > 20].mean() < 0.2
    features = json.loads((island.folder / "features.geojson").read_text())["features"]
    towns = [feature["properties"]["name"] for feature in features if feature["properties"]["kind"] == "town"]
    assert towns and [town["name"] for town in places(tiled)] == towns

    colours, tiled = rasterise(dungeon)
    floor, light = dungeon.metres[1:, 1:] > 0, colours.sum(axis=-1)
    assert ((light > (light[floor].mean() + light[~floor].mean()) / 2) == floor).mean() > 0.98
    assert [place["type"] for place in places(tiled)] == ["entrance", "exit"]
    assert all(dungeon.metres[round(place["y"] / 16), round(place["x"] / 16)] > 0 for place in places(tiled))
    print("tiled: Tiled draws the coast of a world and the floor of a dungeon in place")


def main(work: Path) -> None:
    island = World(work / "island", "--seed", "7", "--size", "300x240", "--set", "world.grid=256")
    check_engines(island)
    check_plain(island)
    check_mesh(island)
    check_tiled(island, World(work / "dungeon", "dungeon", "--size", "48"))
    check_sphere(World(work / "planet", "planet", "--size", "256", "--layers", "height,map"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

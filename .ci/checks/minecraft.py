#!/usr/bin/env python3
"""mcworldlib and anvil-parser2, which share no code, open Minecraft saves and find the baked worlds in their blocks.

With a folder as its argument, it leaves there each save's picture from above, beside map.png.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import anvil
import mcworldlib
import numpy as np
import rasterio
from PIL import Image
from scipy import ndimage

LANDKILN = os.environ["LANDKILN"]
MIN_Y, SEA_Y, LEVELS = -64, 62, 384
SIDES = [(0, 1), (1, 0), (0, -1), (-1, 0)]
SOURCES = ("water level=0", "seagrass")
SOILS = ("grass_block", "dirt", "coarse_dirt", "podzol", "moss_block")
FLOWERS = ("grass", "fern", "dandelion", "poppy", "oxeye_daisy", "cornflower", "sweet_berry_bush")
PLANTS = (*FLOWERS, "dead_bush", "cactus", "sugar_cane", "seagrass", "snow", "pumpkin", "melon")
BUILT = ("_leaves", "_log", "_planks", "_slab", "_door", "bricks", "glass", "torch", "crafting_table")
# About how each block looks from above. The first that is part of its name counts.
COLOURS = {
    "water": "2a6496", "seagrass": "2a6496", "cherry_leaves": "e5acc2", "spruce_leaves": "2c4a30", "birch_leaves": "5a7a3c",
    "leaves": "386024", "log": "6a5232", "snow": "f4f8fa", "packed_ice": "8db4fa", "red_sandstone": "ba631d",
    "red_sand": "be6621", "sand": "dbcfa3", "path": "947a41", "dirt": "77553b", "podzol": "5b3f18", "clay": "a0a6b3",
    "planks": "a2824e", "slab": "725430", "white_terracotta": "d1b2a1", "orange_terracotta": "a15325",
    "red_terracotta": "8f3d2e", "gray_terracotta": "876a61", "terracotta": "985e43", "granite": "956755",
    "mud": "8e6a4f", "dripstone": "866b5c", "dead_bush": "77553b", "moss_block": "596d2d", "diorite": "bcbcbc",
    "calcite": "dfe0dc", "basalt": "48484e", "tuff": "6c6d66", "cactus": "557f2b", "cane": "74944a",
    **dict.fromkeys(FLOWERS, "74944a"), "": "808080",
}  # fmt: skip

ISLAND = """extends = "island"
seed = 7
climate = { north = 54, south = 50 }
world.grid = 128
stage = [{ name = "tarn", kind = "lake", at = [36000, 33000], radius_m = 3000, level_m = 400 }]
"""
LEVEL = """extends = "level"
world = { grid = 128, extent_m = 2000 }
stream_power.peak_m = 120
trees.size = 4
stage = [{ name = "village", kind = "town", at = [800, 980] }]
material = [{ name = "pit", mask = "patch", colour = "#c06420" }]
mask = [{ name = "patch", at = [1100, 980], radius_m = 30 }]
"""
CANYON = """extends = "canyon"
world.grid = 128
[[stage]]
name = "beds"
beds = [[500, 3], [500, 1]]
colours = ["#e0e0dc", "#8f3d2e"]
top_m = 1500
dip_deg = 2
dip_toward_deg = 90
fold_m = 0
"""


def state(entry: Any) -> str:
    properties = [f"{key}={value}" for key, value in sorted(entry.get("Properties", {}).items())]
    assert entry["Name"].startswith("minecraft:")
    return " ".join([entry["Name"].removeprefix("minecraft:"), *properties])


def unpack(stored: Any, count: int, min_bits: int) -> np.ndarray:
    """The indices into a palette. The game refuses an array of any other length."""
    if len(stored["palette"]) == 1:
        return np.zeros(count, int)
    bits = max(min_bits, (len(stored["palette"]) - 1).bit_length())
    longs = np.asarray(stored["data"]).astype(np.int64)
    assert len(longs) == -(-count // (64 // bits))
    return (longs[:, None] >> np.arange(64 // bits) * bits & (1 << bits) - 1).ravel()[:count]


class Save:
    """All its blocks by y, z and x, from `corner`, as mcworldlib reads them."""

    def __init__(self, folder: Path) -> None:
        world = mcworldlib.load(folder)
        self.folder, self.told = folder, json.loads((folder / "export.json").read_text())
        self.level, chunks = world.level.data_root, list(world.get_chunks(progress=False))
        places = np.array([[chunk["zPos"], chunk["xPos"]] for chunk in chunks]) * 16
        self.corner, shape = places.min(0), np.ptp(places, axis=0) + 16
        assert len(chunks) * 256 == shape.prod(), "the save has holes"
        self.blocks, self.biomes = np.zeros((LEVELS, *shape), np.uint8), np.empty(shape // 4, object)
        self.states: dict[str, int] = {"air": 0}
        for chunk, (z, x) in zip(chunks, places - self.corner):
            assert (chunk["DataVersion"], chunk["Status"], chunk["isLightOn"]) == (3465, "minecraft:full", 0)
            assert [section["Y"] for section in chunk["sections"]] == list(range(-4, 20))
            for y, section in zip(range(0, LEVELS, 16), chunk["sections"]):
                stored = section["block_states"]
                ids = np.array([self.states.setdefault(state(own), len(self.states)) for own in stored["palette"]])
                self.blocks[y : y + 16, z : z + 16, x : x + 16] = ids[unpack(stored, 4096, 4)].reshape(16, 16, 16)
            names = np.array([str(name) for name in section["biomes"]["palette"]], object)
            self.biomes[z // 4 : z // 4 + 4, x // 4 : x // 4 + 4] = names[
                unpack(section["biomes"], 64, 1)[:16]
            ].reshape(4, 4)
        self.names = list(self.states)
        (z, x), (columns, rows) = -self.corner, self.told["size"]
        self.map = np.s_[z : z + rows, x : x + columns]

    def among(self, *names: str) -> np.ndarray:
        """For each state, whether it is one of `names`. One that starts with `_` is an ending."""
        ends = tuple(name for name in names if name[0] == "_")
        return np.array(
            [own in names or own.split()[0] in names or own.split()[0].endswith(ends) for own in self.names]
        )

    def find(self, *names: str) -> tuple[np.ndarray, ...]:
        return np.nonzero(self.among(*names)[self.blocks])

    def top(self, *skipped: str) -> tuple[np.ndarray, np.ndarray]:
        """The y and the state of each column's highest block."""
        index = LEVELS - 1 - (~self.among("air", *skipped))[self.blocks][::-1].argmax(0)
        return index + MIN_Y, np.take_along_axis(self.blocks, index[None], 0)[0]

    def beside(self, places: tuple[np.ndarray, ...], side: tuple[int, int], rise: int = 0) -> np.ndarray:
        y, z, x = places
        return self.blocks[
            y + rise, (z + side[0]).clip(0, self.blocks.shape[1] - 1), (x + side[1]).clip(0, self.blocks.shape[2] - 1)
        ]

    def colours(self) -> np.ndarray:
        found = [next(code for part, code in COLOURS.items() if part in name.split()[0]) for name in self.names]
        return np.array([list(bytes.fromhex(code)) for code in found], np.uint8)


class World:
    def __init__(self, folder: Path, recipe: str, baking: str, flags: str = "") -> None:
        (file := folder.with_suffix(".toml")).write_text(recipe)
        subprocess.run([LANDKILN, "generate", file, *baking.split(), "-o", folder, "--quiet"], check=True)
        self.folder = folder
        self.features = json.loads((folder / "features.geojson").read_text())["features"]
        self.save = Save(self.export("minecraft-world", flags))
        self.ground, self.ground_states = self.save.top("water", *BUILT, *PLANTS)
        self.surface, self.surface_states = self.save.top(*BUILT, "water level=1", "water level=8", *PLANTS)
        self.wet = self.save.among("water")[self.surface_states]

    def export(self, target: str, flags: str = "") -> Path:
        output = self.folder.with_name(f"{self.folder.name}-{target}")
        command = [LANDKILN, "export", str(self.folder), "--to", target, "-o", str(output), "--quiet", *flags.split()]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return output

    def layer(self, file: str, order: int = 0) -> np.ndarray:
        """At each column of the map."""
        cells = (
            rasterio.open(self.folder / file).read(1)
            if file.endswith(".tif")
            else np.array(Image.open(self.folder / file))
        )
        zoom = np.array(self.save.told["size"][::-1]) / cells.shape
        return ndimage.zoom(cells, zoom, order=order, mode="nearest", grid_mode=True)

    def column(self, east_m: float, north_m: float) -> tuple[int, int]:
        x, north = (np.array([east_m, north_m]) - self.save.told.get("corner_m", 0)) / self.save.told["block_width_m"]
        return int(self.save.told["size"][1] - north) - self.save.corner[0], int(x) - self.save.corner[1]

    def of_kind(self, kind: str) -> list[tuple[dict[str, Any], Any]]:
        return [
            (own["properties"], own["geometry"]["coordinates"])
            for own in self.features
            if own["properties"]["kind"] == kind
        ]


def check_second_reader(world: World) -> None:
    """anvil-parser2 finds the same states and biomes: round the surface of many columns, and all the way down some."""
    save, random = world.save, np.random.default_rng(1)
    regions = {path.name: anvil.Region.from_file(str(path)) for path in save.folder.glob("region/*")}
    for number in range(60):
        row, column = random.integers(save.blocks.shape[1:])
        z, x = (save.corner + [row, column]).tolist()
        chunk, ground = regions[f"r.{x >> 9}.{z >> 9}.mca"].get_chunk(x >> 4, z >> 4), int(world.ground[row, column])
        for y in range(ground - 4, ground + 12) if number > 3 else range(MIN_Y, MIN_Y + LEVELS):
            block = chunk.get_block(x & 15, y, z & 15)
            read = " ".join([block.id, *(f"{key}={value}" for key, value in sorted(block.properties.items()))])
            assert read == save.names[save.blocks[y - MIN_Y, row, column]], (x, y, z, read)
        palette = chunk.get_section(4)["biomes"]["palette"]
        assert save.biomes[row // 4, column // 4] in [name.value for name in palette]


def check_level(world: World) -> None:
    """The spawn is on open dry ground, and the flat generator goes on from the outermost columns."""
    save, level = world.save, world.save.level
    assert (level["version"], level["DataVersion"], level["Version"]["Name"]) == (19133, 3465, "1.20.1")
    z, x = np.array([level["SpawnZ"], level["SpawnX"]]) - save.corner
    assert level["SpawnY"] == world.ground[z, x] + 1 and not save.blocks[level["SpawnY"] - MIN_Y :, z, x].any()
    flat = level["WorldGenSettings"]["dimensions"]["minecraft:overworld"]["generator"]["settings"]
    stack = [str(layer["block"]) for layer in flat["layers"] for _ in range(layer["height"])]
    rim = np.pad(np.zeros(np.array(world.ground.shape) - 2, bool), 1, constant_values=True)
    natural = rim & ~save.among("_cobblestone", "cobblestone", "andesite")[world.ground_states]
    assert (world.surface[natural] == MIN_Y + len(stack) - 1).all()
    assert (world.ground[natural] == MIN_Y + len(stack) - 1 - stack.count("minecraft:water")).all()
    assert save.among("bedrock")[save.blocks[0]].all()


def check_ground(world: World) -> None:
    save, told = world.save, world.save.told
    dry = ~ndimage.binary_dilation(world.wet, iterations=2)[save.map]
    miss = np.abs(world.ground[save.map] - told["zero_y"] - world.layer("height.tif", 1) / told["block_height_m"])[dry]
    assert miss.mean() < 0.5 and np.percentile(miss, 99) < 2.5, (miss.mean(), np.percentile(miss, 99))
    counts = np.bincount(save.blocks[:, ::3, ::3].ravel(), minlength=len(save.names))
    for ore in ["coal", "iron", "copper", "gold", "lapis", "redstone", "diamond"]:
        assert 1 < 9 * counts[save.among(f"{ore}_ore", f"_{ore}_ore")].sum() / (world.ground.size / 256) < 300, ore


def check_water(world: World) -> int:
    """No source has air beside or under it, and what flows does so onto water. Gives the blocks of falls."""
    save = world.save
    sources, falls = save.find(*SOURCES), save.find("water level=1", "water level=8")
    for side, rise in [*((side, 0) for side in SIDES), ((0, 0), -1)]:
        assert not save.among("air", *set(PLANTS) - {"seagrass", "pumpkin", "melon"})[
            save.beside(sources, side, rise)
        ].any()
    assert save.among("water")[save.beside(falls, (0, 0), -1)].all()
    # Flowing water would turn into a source here, and spread.
    fed = sum(save.among(*SOURCES)[save.beside(falls, side)].astype(int) for side in SIDES)
    assert not ((fed > 1) & save.among(*SOURCES)[save.beside(falls, (0, 0), -1)]).any()
    depth, told = world.layer("water.tif"), save.told
    both = (depth > 0) & world.wet[save.map]
    miss = (world.surface[save.map] - told["zero_y"] - (world.layer("height.tif") + depth) / told["block_height_m"])[
        both
    ]
    assert np.median(np.abs(miss)) < 1 and np.percentile(np.abs(miss), 95) < 2, np.percentile(np.abs(miss), [50, 95])
    assert ndimage.binary_dilation(world.wet, iterations=3)[save.map][depth > 0].mean() > 0.97
    return len(falls[0])


def check_plants(world: World) -> int:
    """Nothing would drop or decay, and no crown is cut or left with no trunk. Gives the trees."""
    save = world.save
    assert save.among(*SOILS)[save.beside(save.find(*FLOWERS), (0, 0), -1)].all()
    assert all("persistent=true" in name for name in save.names if "_leaves" in name)
    logs = [name.split()[0] for name in save.names if "_log" in name and "stripped" not in name]
    crowns, trees = save.top()[0], 0
    paved = ndimage.binary_dilation(save.among("dirt_path", "cobblestone", "gravel", "andesite")[world.ground_states])
    for log in logs:
        trunks, leaves = (save.among(name)[save.blocks].any(0) for name in [log, log.replace("_log", "_leaves")])
        assert (ndimage.distance_transform_edt(~trunks)[leaves] <= 4.5).all(), log
        z, x = np.nonzero(trunks)
        assert save.among(*SOILS)[save.blocks[world.ground[z, x] - MIN_Y, z, x]].mean() > 0.99
        for south, east in SIDES:
            near = z + 2 * south, x + 2 * east
            assert ((crowns[near] >= world.ground[z, x] + 3) | paved[near]).mean() > 0.999, log
        trees += len(z)
    return trees


def check_roads(world: World) -> int:
    """Gives the blocks of bridges."""
    save, states = world.save, world.save.top("_leaves")[1]
    points = [world.column(*point) for _, line in world.of_kind("road") for point in line]
    paving = save.among("dirt_path", "gravel", "cobblestone", "andesite", "oak_planks")
    assert points and paving[states[tuple(np.array(points).T)]].mean() > 0.99
    return int(save.among("oak_planks")[states].sum())


def check_picture(world: World) -> str:
    """The blocks from above are nearer to map.png than to it turned round, and have its colours in its places."""
    save = world.save
    above, drawn = Image.fromarray(save.colours()[save.top()[1][save.map]]), Image.open(world.folder / "map.png")
    if len(sys.argv) > 1:
        Image.fromarray(np.hstack([np.array(above), np.array(drawn.resize(above.size))])).save(
            Path(sys.argv[1]) / f"{world.folder.name}.png"
        )
    coarse = (above.width // 16, above.height // 16)
    ours, theirs = (np.array(picture.resize(coarse, Image.Resampling.BOX), float) for picture in [above, drawn])
    # The map is shaded and the blocks are not, so brightness is divided out.
    hues = [rgb / rgb.sum(2, keepdims=True) for rgb in [ours, theirs, theirs[::-1, ::-1]]]
    hues = [own - own.mean((0, 1)) for own in hues]
    match, turned = (np.corrcoef(hues[0].ravel(), other.ravel())[0, 1] for other in hues[1:])
    miss = np.abs(ours - theirs).mean()
    said = f"hues correlate by {match:.2f} ({turned:.2f} turned round), colours differ by {miss:.0f} of 255"
    assert match > max(0.5, turned + 0.3) and miss < 35, said
    return said


def check(world: World) -> tuple[int, int, int]:
    check_second_reader(world)
    check_level(world)
    check_ground(world)
    found = check_water(world), check_plants(world), check_roads(world)
    print(
        f"{world.folder.name}: {found[0]} blocks of falls, {found[1]} trees, {found[2]} of bridges; {check_picture(world)}"
    )
    return found


def check_island(world: World) -> None:
    assert all(check(world))
    save, told = world.save, world.save.told
    depth, height = world.layer("water.tif"), world.layer("height.tif")
    lakes = [lake["level_m"] for lake, _ in world.of_kind("lake")]
    for level_m in [0, *lakes]:
        inside = ndimage.binary_erosion((depth > 0) & (np.abs(height + depth - level_m) < 0.01), iterations=3)
        level = SEA_Y + int(level_m / told["block_height_m"] + 0.01)
        assert (world.surface[save.map][inside] == level).all(), level_m
    assert lakes and {"minecraft:ocean", "minecraft:river", "minecraft:forest", "minecraft:plains"} <= set(
        save.biomes.flat
    )
    assert {"sand", "gravel", "clay", "snow_block", "stone", "dirt"} <= set(save.names)

    folder, ids = world.export("minecraft"), np.array(Image.open(world.folder / "biome.png"))
    water, biomes, woods = (
        np.array(Image.open(folder / f"{name}.png")) for name in ["mask-water", "biomes", "mask-deciduous"]
    )
    assert (
        np.array_equal(water == 255, ids <= 1)
        and np.array_equal(biomes == 0, ids == 0)
        and np.array_equal(biomes == 4, ids == 10)
    )
    assert (woods[ids == 10] > 200).all() and not woods[ids <= 4].any()
    told = json.loads((folder / "export.json").read_text())
    levels = [round(SEA_Y + level_m / told["block_height_m"]) for level_m in lakes]
    assert [lake["water_level"] for lake in told["lakes"]] == [level for level in levels if level > SEA_Y]


def check_true_scale(world: World) -> None:
    """Trees stand where the world has them, as their species, and soil is as deep as it says."""
    check(world)
    save = world.save
    assert save.told["block_width_m"] == save.told["block_height_m"] == 1
    for species, log in [("oak", "oak_log"), ("autumn", "birch_log"), ("mystic", "cherry_log")]:
        z, x = np.array([world.column(*at) for tree, at in world.of_kind("tree") if tree["species"] == species]).T
        assert save.among(log)[save.blocks[world.ground[z, x] + 2 - MIN_Y, z, x]].mean() > 0.75, species
    z, x = world.column(1100, 980)
    assert save.among("red_sand")[world.ground_states[z - 15 : z + 15, x - 15 : x + 15]].mean() > 0.95
    assert all(len(save.find(name)[0]) for name in ["oak_door", "torch"])
    under = np.stack([np.take_along_axis(save.blocks, (world.ground - MIN_Y - down)[None], 0)[0] for down in range(14)])
    depth, turf = save.among(*SOILS, "clay")[under].sum(0)[save.map], save.among("grass_block")[under[0]][save.map]
    assert np.abs(depth - world.layer("soil.tif", 1).clip(1, 12))[turf].mean() < 0.5


def check_strata(world: World) -> None:
    """Beds of 500 m, white over red, whose top is at 1500 m in the middle and which fall to the east by 2 degrees."""
    check(world)
    save, told = world.save, world.save.told
    for name, first_m in [("calcite", 0), ("red_terracotta", 500)]:
        y, _, x = save.find(name)
        east_m = (x + save.corner[1] + 0.5 - told["size"][0] / 2) * told["block_width_m"]
        depth_m = 1500 - east_m * np.tan(np.radians(2)) - (y + MIN_Y - told["zero_y"]) * told["block_height_m"]
        assert len(y) > 10000 and ((depth_m - first_m + 3) % 1000 < 506).all(), name


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        check_island(World(Path(scratch, "island"), ISLAND, "--size 128", "--size 320"))
        layers = "height,water,biome,splat,map,features,soil,scatter,zones,materials"
        check_true_scale(World(Path(scratch, "level"), LEVEL, f"--region 700,900,560,160 --size 280 --layers {layers}"))
        check_strata(World(Path(scratch, "canyon"), CANYON, "--size 128", "--size 192"))


if __name__ == "__main__":
    main()

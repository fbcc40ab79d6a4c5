#!/usr/bin/env python3
"""An outside decoder reads the BC blocks of an atlas, Tiled draws its tileset, and SwiftShader bakes the same bytes."""

import json
import os
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import texture2ddecoder
from PIL import Image

LANDKILN = os.environ["LANDKILN"]
LAYERS = Path(__file__).resolve().parents[2] / "tests/fixtures/layers.toml"
TILE = 128
# The steps to the sides and corners of a Wang id.
CLOCKWISE = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)]
# Each map's name, Vulkan format, decoder, channels, and the least signal-to-noise ratio in dB.
MAPS = [
    ("", 146, texture2ddecoder.decode_bc7, 3, 36),
    ("-normal", 141, texture2ddecoder.decode_bc5, 2, 36),
    ("-height", 139, texture2ddecoder.decode_bc4, 1, 42),
    ("-roughness", 139, texture2ddecoder.decode_bc4, 1, 42),
]
# Every shader of a page runs for this.
EVERYTHING = """
seed = 3
atlas = { tile = 128, mips = 1, ktx2 = "bc7", array = true }
entry = [
    { name = "water", kind = "material" },
    { name = "sand", kind = "material" },
    { name = "grass", kind = "material" },
    { name = "shore", kind = "transition", between = ["water", "sand"] },
    { name = "verge", kind = "transition", between = ["sand", "grass"] },
    { name = "isle", kind = "transition", between = ["water", "grass"], set = "blob" },
    { name = "waves", kind = "image", from = "waves.png" },
    { name = "inlay", kind = "transition", between = ["sand", "waves"] },
    { name = "soft", kind = "material", sweep.material = ["coral", "forest-floor", "dirt", "cracked-mud", "snow"] },
    { name = "hard", kind = "material", sweep.material = ["gravel", "rock", "ice", "lava", "floor", "wall"] },
    { name = "large", kind = "material", material = "dirt", size = 200 },
    { name = "clouds", kind = "noise", size = 37, warp = 0.5, ridges = 0.3, variants = 2 },
    { name = "chart", kind = "gray-scott", size = 50, steps = 200, sweep.kill = [0.055, 0.06] },
    { name = "tree", kind = "tree", size = 70, sweep.species = ["oak", "pine", "mystic", "autumn"] },
    { name = "peak", kind = "mountain", size = 61 },
    { name = "town", kind = "town", size = 45 },
]
"""


def bake(recipe: Path, output: Path, driver: str, adapter: str) -> None:
    report = output.with_suffix(".json")
    environment = os.environ | {"VK_ICD_FILENAMES": driver, "VK_DRIVER_FILES": driver}
    subprocess.run([LANDKILN, "atlas", recipe, "-o", output, "--report", report, "-q"], check=True, env=environment)
    assert json.loads(report.read_text())["adapter"].startswith(adapter)


def decibels(a: np.ndarray, b: np.ndarray) -> float:
    return float(10 * np.log10(255**2 / max(np.mean((a.astype(float) - b) ** 2), 1e-9)))


def decoded(path: Path, index: int) -> list[np.ndarray]:
    """Each level of a texture of MAPS[index], as layers by rows by columns by channels."""
    _, wanted, decode, channels, _ = MAPS[index]
    data = path.read_bytes()
    vulkan_format, _, width, height, _, layers, _, count = struct.unpack_from("<8I", data, 12)
    assert vulkan_format == wanted, path
    levels = []
    for level in range(count):
        offset, length = struct.unpack_from("<2Q", data, 80 + 24 * level)
        columns, rows, step = max(width >> level, 1), max(height >> level, 1), length // max(layers, 1)
        images = [decode(data[at : at + step], columns, rows) for at in range(offset, offset + length, step)]
        bgra = np.frombuffer(b"".join(images), np.uint8).reshape(-1, rows, columns, 4)
        levels.append(bgra[..., [2, 1, 0][:channels]])
    return levels


def cut(page: np.ndarray, frame: dict[str, int]) -> np.ndarray:
    return page[frame["y"] : frame["y"] + frame["h"], frame["x"] : frame["x"] + frame["w"]]


def check_blocks(atlas: Path) -> None:
    frames = json.loads((atlas / "atlas.json").read_text())["frames"].values()
    tiles = [frame["frame"] for frame in sorted((f for f in frames if "layer" in f), key=lambda f: f["layer"])]
    for index, (suffix, _, _, channels, least) in enumerate(MAPS):
        page = np.asarray(Image.open(atlas / f"atlas{suffix}.png").convert("RGBA"))[..., :channels]
        exact = np.stack([cut(page, tile) for tile in tiles])
        flat, array = decoded(atlas / f"atlas{suffix}.ktx2", index), decoded(atlas / f"atlas-array{suffix}.ktx2", index)
        assert len(flat) == 2 and len(array) == 8
        ratios = [decibels(np.stack([cut(flat[0][0], tile) for tile in tiles]), exact), decibels(array[0], exact)]
        halved = exact.reshape(len(tiles), 64, 2, 64, 2, channels).mean(axis=(2, 4))
        print(f"atlas{suffix}: {ratios[0]:.1f} dB, and {decibels(array[1], halved):.1f} dB at the next level")
        assert min(ratios) > least and decibels(array[1], halved) > least - 3
        # The last level is each tile's mean, and the ratio can tell a wrong order of layers.
        assert np.abs(array[7][:, 0, 0] - exact.mean(axis=(1, 2))).max() < 24
        assert decibels(array[0][::-1], exact) < 25


def run_tiled(work: Path, *command: str | Path) -> None:
    homes = dict.fromkeys(["HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"], str(work))
    subprocess.run(command, check=True, env=os.environ | homes | {"QT_QPA_PLATFORM": "offscreen"})


def drawn_by_tiled(atlas: Path, work: Path, ids: list[int], columns: int) -> np.ndarray:
    size = {"width": columns, "height": len(ids) // columns}
    layer = {"type": "tilelayer", "data": [tile + 1 for tile in ids], "opacity": 1, "visible": True} | size
    tile_map = {"type": "map", "orientation": "orthogonal", "tilewidth": TILE, "tileheight": TILE, "layers": [layer]}
    tile_map |= size | {"tilesets": [{"firstgid": 1, "source": str(atlas / "atlas.tsj")}]}
    (work / "map.tmj").write_text(json.dumps(tile_map))
    run_tiled(work, "tmxrasterizer", work / "map.tmj", work / "map.png")
    return np.asarray(Image.open(work / "map.png").convert("RGBA"))


def check_tiled(atlas: Path, work: Path) -> dict[str, Any]:
    """Tiled draws a row of every tile. It also writes the tileset back, with the Wang sets as it understood them."""
    tileset = json.loads((atlas / "atlas.tsj").read_text())
    frames = json.loads((atlas / "atlas.json").read_text())["frames"]
    tiles = tileset["tiles"]
    page = np.asarray(Image.open(atlas / "atlas.png"))
    wanted = np.hstack([cut(page, frames[tile["properties"][0]["value"]]["frame"]) for tile in tiles])
    assert np.array_equal(drawn_by_tiled(atlas, work, [tile["id"] for tile in tiles], len(tiles)), wanted)

    run_tiled(work, "tiled", "--export-tileset", "json", atlas / "atlas.tsj", work / "back.tsj")
    back: dict[str, Any] = json.loads((work / "back.tsj").read_text())
    assert all(back[key] == tileset[key] for key in ["columns", "tilecount", "margin", "spacing"])
    assert [wang_set["type"] for wang_set in back["wangsets"]] == ["corner", "mixed"]
    for theirs, ours in zip(back["wangsets"], tileset["wangsets"], strict=True):
        assert all(theirs[key] == ours[key] for key in ["name", "colors", "wangtiles"])
    print(f"Tiled draws {len(tiles)} tiles exactly, and keeps their Wang sets")
    return back


def check_blob_map(atlas: Path, work: Path, tileset: dict[str, Any]) -> None:
    """Tiled draws random islands, laid by the mixed Wang set that it wrote back. No line between tiles may show."""
    side = 10
    land = np.pad(np.random.default_rng(1).random((side, side)) < 0.6, 1)
    unwanted = {tile["id"] for tile in tileset["tiles"] if tile.get("probability") == 0}
    wang_tiles = tileset["wangsets"][1]["wangtiles"]
    tile_from_wang_id = {tuple(tile["wangid"]): tile["tileid"] for tile in wang_tiles if tile["tileid"] not in unwanted}

    def tile_at(x: int, y: int) -> int:
        """A side or a corner is land if all the cells that share it are."""
        wang_id = (1 + (land[y, x] & land[y + dy, x] & land[y, x + dx] & land[y + dy, x + dx]) for dx, dy in CLOCKWISE)
        return int(tile_from_wang_id[tuple(wang_id)])

    def worst_seam(ids: list[int]) -> float:
        """The largest step between two tiles, against the usual step beside it."""
        picture = drawn_by_tiled(atlas, work, ids, side)[..., :3].astype(float)
        ratios = []
        for turned in (picture, picture.transpose(1, 0, 2)):
            steps = np.abs(np.diff(turned, axis=0)).reshape(-1, side, TILE * 3).mean(axis=2)
            ratios += [(steps[y] / steps[[y - 2, y - 1, y + 1, y + 2]].max(axis=0)).max() for y in seams]
        return float(max(ratios))

    seams = range(TILE - 1, side * TILE - 1, TILE)
    ids = [tile_at(x, y) for y in range(1, side + 1) for x in range(1, side + 1)]
    laid, muddled = worst_seam(ids), worst_seam(ids[::-1])
    print(f"Seams among {len(set(ids))} blob tiles: {laid:.2f} of the steps beside them; {muddled:.1f} if muddled")
    assert laid < 1.5 and muddled > 3


def check_textures(work: Path, lavapipe: str) -> None:
    """Every kind of layer and some built-ins on both drivers; then Pillow and the outside decoder read the maps."""
    more = "".join(f'[[entry]]\nname = "{name}"\nkind = "layers"\nsize = 160\n' for name in ("sandstone", "scree", "grass"))
    (work / "layers.toml").write_text(LAYERS.read_text() + more)
    bake(work / "layers.toml", work / "layers", lavapipe, "llvmpipe")
    bake(work / "layers.toml", work / "layers-again", os.environ["SWIFTSHADER"], "SwiftShader")
    subprocess.run(["diff", "-rq", work / "layers", work / "layers-again"], check=True)
    folder = work / "layers/textures"
    subprocess.run(["pngcheck", "-q", *folder.glob("*.png")], check=True)
    heights = np.asarray(Image.open(folder / "sandstone-height.png"))
    assert heights.dtype == np.uint16 and heights.min() == 0 and heights.max() >= 65534
    for index, name in [(0, "albedo"), (1, "normal"), (3, "roughness")]:
        levels = decoded(folder / f"sandstone-{name}.ktx2", index)
        exact = np.atleast_3d(np.asarray(Image.open(folder / f"sandstone-{name}.png")))[..., : MAPS[index][3]]
        assert len(levels) == 8 and decibels(levels[0][0], exact) > 30, name
        assert np.abs(levels[-1].mean(axis=(0, 1, 2)) - exact.mean(axis=(0, 1))).max() < 4, name
    print(f"{len(list(folder.iterdir()))} files of textures are the same on lavapipe and SwiftShader")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        (work / "recipe.toml").write_text(EVERYTHING)
        wave = 128 + 60 * np.sin(np.arange(200) * np.pi / 25)
        Image.fromarray((np.add.outer(wave, wave) / 2).astype(np.uint8)).save(work / "waves.png")
        lavapipe = min(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"))
        bake(work / "recipe.toml", work / "first", str(lavapipe), "llvmpipe")
        bake(work / "recipe.toml", work / "second", os.environ["SWIFTSHADER"], "SwiftShader")
        subprocess.run(["diff", "-rq", work / "first", work / "second"], check=True)
        print(f"{len(list((work / 'first').iterdir()))} files are the same on lavapipe and SwiftShader")
        subprocess.run(["pngcheck", "-q", *(work / "first").glob("*.png")], check=True)
        check_blocks(work / "first")
        check_textures(work, str(lavapipe))
        check_blob_map(work / "first", work, check_tiled(work / "first", work))


if __name__ == "__main__":
    main()

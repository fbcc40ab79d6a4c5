#!/usr/bin/env python3
"""Real ground, stored in every way that GDAL offers, is read as GDAL reads it or is refused with a way out."""

import gzip
import itertools
import json
import os
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.shutil
from PIL import Image
from rasterio.transform import Affine

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ["SHARED"]).resolve() / "data"
LANDKILN = Path(os.environ["LANDKILN"]).resolve()
MACKAY = DATA / "mackay.tif"
LAND = sorted((DATA / "land").glob("*.tif"))
UTM = Affine(30, 0, 280_000, 0, -30, 4_878_000)
SURVEY_FOOT_M = 1200 / 3937
UNITS_M = {None: 1, "": 1, "m": 1, "metre": 1, "ft": 0.3048, "foot": 0.3048, "US survey foot": SURVEY_FOOT_M}


def run(*arguments: object, status: int = 0) -> str:
    ran = subprocess.run([str(argument) for argument in arguments], capture_output=True, text=True, check=False)
    assert ran.returncode == status, f"{arguments}: {ran.stderr}"
    return ran.stderr


def translate(source: object, name: str, options: str = "") -> str:
    run("gdal_translate", "-q", *options.split(), source, name)
    return name


def write(name: str, bands: np.ndarray, **profile: Any) -> str:
    bands = bands.reshape(-1, *bands.shape[-2:])
    size = {"count": len(bands), "height": bands.shape[1], "width": bands.shape[2], "dtype": bands.dtype}
    with rasterio.open(
        name, "w", **{"driver": "GTiff", "crs": "EPSG:32612", "transform": UTM, **size, **profile}
    ) as to:
        to.write(bands)
    return name


def metres(file: object) -> np.ndarray:
    """GDAL's heights, with NaN for a void."""
    with rasterio.open(file) as raster:
        stored = raster.read(1, masked=True).astype(float).filled(np.nan)
        return (stored * raster.scales[0] + raster.offsets[0]) * UNITS_M[raster.units[0]]


def ground(rows: int = 90, columns: int = 131) -> np.ndarray:
    return metres(MACKAY)[300 : 300 + rows, 200 : 200 + columns].astype("f4")


def island() -> np.ndarray:
    """True within a ragged coast."""
    y, x = np.mgrid[-1:1:90j, -1:1:131j]
    return np.hypot(x, y) < 0.7 + 0.1 * np.sin(5 * np.arctan2(y, x))


def same(found: Any, expected: Any, what: object, within: float = 0.001) -> None:
    np.testing.assert_allclose(found, expected, rtol=0, atol=within, equal_nan=True, err_msg=str(what))


def copy(source: object, *flags: object, status: int = 0) -> str:
    """Has Landkiln write what it reads to out.tif, and gives its notes."""
    still = ["--set", "droplets.per_cell=0", "--force"]
    return run(LANDKILN, "erode", source, "-o", "out.tif", *still, *flags, status=status)


def agrees(source: object, *flags: object, like: object = None) -> str:
    """Asserts GDAL's values, voids and place: those of `like`, or else of the same file."""
    said = copy(source, *flags)
    same(metres("out.tif"), metres(like or source), source)
    with rasterio.open("out.tif") as found, rasterio.open(like or source) as expected:
        same(tuple(found.transform), tuple(expected.transform), source, 1e-6 * expected.res[0])
        if expected.crs and expected.crs.is_projected:
            assert found.crs.linear_units_factor[1] == expected.crs.linear_units_factor[1], source
            assert found.crs.to_dict()["proj"] == expected.crs.to_dict()["proj"], source
        elif expected.crs:
            assert found.crs.is_geographic, source
    return said


def bake(source: object, *flags: object) -> tuple[dict[str, Any], str]:
    small = ["--set", "world.grid=128", "--layers", "height,land", "--force"]
    said = run(LANDKILN, "generate", "--from", source, *small, *flags)
    return json.loads(Path("world/world.json").read_text()), said


def every_type_codec_predictor_tiling_and_byte_order() -> None:
    """The files of one type are tiles in a row, so that one run reads them all."""
    tilings: list[dict[str, Any]] = [
        {"blockysize": 7},
        {"blockysize": 1000, "bigtiff": "yes"},
        {"tiled": True, "blockxsize": 128, "blockysize": 128},
        {"tiled": True, "blockxsize": 48, "blockysize": 256},
    ]
    maps, count = itertools.cycle([np.nan_to_num(metres(file), nan=0) for file in LAND]), 0
    for dtype in ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f4", "f8"]:
        Path(dtype).mkdir()
        predictors = [1, 2, 3] if dtype[0] == "f" else [1, 2]
        codecs = [("none", 1), ("packbits", 1), *itertools.product(["lzw", "deflate", "zstd"], predictors)]
        expected = []
        for index, ((codec, predictor), tiling, order) in enumerate(
            itertools.product(codecs, tilings, ["little", "big"])
        ):
            heights = next(maps)[index : index + 141, 2 * index : 2 * index + 150]
            heights = heights - (heights.mean() if dtype[0] == "i" else heights.min())
            stored = (heights * 127 / max(abs(heights).max(), 1) if dtype[1] == "1" else heights).astype(dtype)
            layout = {"compress": codec, "predictor": predictor, "endianness": order, **tiling}
            name = f"{dtype}/{index}-{codec}-{predictor}-{order}.tif"
            expected.append(metres(write(name, stored, transform=UTM * Affine.translation(150 * index, 0), **layout)))
        copy(dtype)
        same(metres("out.tif"), np.hstack(expected), dtype)
        count += len(expected)
    assert count == 688


def whole_maps_in_lzw_tiles() -> None:
    agrees(translate(MACKAY, "a.tif", "-ot Int16 -co COMPRESS=LZW -co TILED=YES -co BLOCKXSIZE=128 -co BLOCKYSIZE=128"))
    Path("tiles").mkdir()
    expected, west = [], 0
    for file, side in zip([MACKAY, *LAND], itertools.cycle([256, 128]), strict=False):
        stored = np.nan_to_num(metres(file)[:330]).astype("i2")
        layout = {"compress": "lzw", "tiled": True, "blockxsize": side, "blockysize": side}
        write(f"tiles/{file.name}", stored, transform=UTM * Affine.translation(west, 0), **layout)
        expected.append(stored)
        west += stored.shape[1]
    copy("tiles")
    same(metres("out.tif"), np.hstack(expected), "LZW", 0)


def bands_bits_and_colours() -> None:
    heights = ground()
    levels = ((heights - heights.min()) / np.ptp(heights) * 255).astype("u1")
    layouts: list[tuple[np.ndarray, dict[str, Any]]] = [
        (heights.astype("u2"), {"nbits": 12, "compress": "lzw"}),
        (heights.astype("u4"), {"nbits": 20, "endianness": "big"}),
        (levels >> 5, {"nbits": 3, "tiled": True}),
        (heights, {"nbits": 16, "compress": "zstd", "predictor": 3}),
        (levels, {"photometric": "miniswhite"}),
        (levels, {"photometric": "palette"}),
        (np.stack([heights, -heights, heights]), {"interleave": "pixel", "compress": "deflate", "predictor": 3}),
        (np.stack([heights, -heights]).astype("i2"), {"interleave": "pixel", "compress": "lzw", "predictor": 2}),
        (np.stack([levels] * 3), {"interleave": "band", "photometric": "rgb", "compress": "zstd", "tiled": True}),
    ]
    for stored, layout in layouts:
        agrees(write("a.tif", stored, **layout))


def voids_however_they_are_marked() -> None:
    heights, land = ground(), island()
    expected, alpha = np.where(land, heights, np.nan), land.astype("u1") * 255
    for inside, name in [("YES", "inside.tif"), ("NO", "beside.tif")]:
        with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=inside), rasterio.open(write(name, heights), "r+") as raster:
            raster.write_mask(alpha)
            raster.build_overviews([2, 4])
        assert "--voids sea" in agrees(name)
        same(metres("out.tif"), expected, name)
    agrees(translate("inside.tif", "cloud.tif", "-of COG -co BLOCKSIZE=64 -co COMPRESS=ZSTD"))
    agrees(translate("beside.tif", "masked.bil", "-of EHdr"))
    words = np.stack([heights, land * 65535]).astype("u2")
    agrees(write("alpha.tif", words, alpha="yes", interleave="band"))
    agrees(write("rgba.tif", np.stack([heights / 16] * 3 + [alpha]).astype("u1"), photometric="rgb", alpha="yes"))
    agrees(translate("alpha.tif", "alpha.png"))
    zeroed = write("zeroed.tif", (heights * land).astype("u2"))
    agrees(translate(zeroed, "key.png", "-a_nodata 0"))
    agrees(translate(zeroed, "plain.tif", "-a_nodata 0 -a_scale 0.5 -a_offset 20 -co PROFILE=BASELINE"))
    agrees(zeroed, "--nodata", 0, like="key.png")
    tagged = write("tagged.tif", np.where(land, heights, -9999), nodata=-9999)
    run("gdalwarp", "-q", "-dstalpha", "-dstnodata", "None", tagged, "warped.tif")
    agrees("warped.tif", like=tagged)
    for dtype, mark in [("f4", -9999), ("i2", -32768), ("i2", -32767), ("u2", 65535), ("f8", -99999), ("f4", np.nan)]:
        said = copy(write("untagged.tif", np.where(land, heights, mark).astype(dtype)))
        same(metres("out.tif"), np.where(land, heights.astype(dtype), np.nan), mark)
        assert "--nodata" in said or np.isnan(mark)
    bake(tagged, "--voids", "sea")
    assert ((np.asarray(Image.open("world/land.png")) > 0) == land).all()
    same(metres("world/height.tif")[land], heights[land], "the island")


def units_from_keys_codes_and_side_files() -> None:
    source = write("source.tif", ground())
    for index, (system, options, cell_m, names_flag) in enumerate(
        [
            ("2927+6360", "", 30 * SURVEY_FOOT_M, False),
            ("2927+5703", "-a_scale 0.5 -a_offset 100", 30 * SURVEY_FOOT_M, False),
            ("2927", "", 30 * SURVEY_FOOT_M, True),
            ("2992+8228", "", 30 * 0.3048, False),
            ("26910+5702", "-co GEOTIFF_VERSION=1.0", 30, False),
            ("6539", "-co GEOTIFF_VERSION=1.1", 30 * SURVEY_FOOT_M, True),
            ("2314", "-co GEOTIFF_VERSION=1.1", 30 * 0.3047972654, True),
            ("2927", "-co GEOTIFF_KEYS_FLAVOR=ESRI_PE", 30 * SURVEY_FOOT_M, True),
            ("2927", "-co PROFILE=BASELINE", 30 * SURVEY_FOOT_M, True),
            ("2927", "-of EHdr", 30 * SURVEY_FOOT_M, True),
            ("2992", "-of ENVI", 30 * 0.3048, True),
            ("2927", "-of AAIGrid", 30 * SURVEY_FOOT_M, True),
        ]
    ):
        name = translate(
            source, f"{index}.dat", f"-a_srs EPSG:{system} {options}" + ("" if "-of " in options else " -of GTiff")
        )
        world, said = bake(name)
        same(world["cell_m"], [cell_m] * 2, (system, options), 1e-9)
        same(metres("world/height.tif"), metres(name), (system, options))
        assert ("--unit" in said) == names_flag, (system, options, said)
    assert "--unit" not in copy("2.dat", "--unit", "us-ft")
    same(metres("out.tif"), ground() * SURVEY_FOOT_M, "--unit")


def the_table_of_units_is_that_of_proj() -> None:
    listed = {}
    for line in (ROOT / "src/formats/epsg_units.txt").read_text().splitlines():
        unit, *runs = line.split()
        for ends in [] if unit == "#" else (run.split("-") for run in runs):
            listed.update(dict.fromkeys(range(int(ends[0]), int(ends[-1]) + 1), int(unit)))
    known = (ROOT / "src/formats/epsg.rs").read_text()
    assert all(f"({unit}, " in known for unit in listed.values())
    with sqlite3.connect("file:/usr/share/proj/proj.db?mode=ro", uri=True) as proj:
        for table in ["projected_crs", "vertical_crs"]:
            systems = proj.execute(
                f"select system.code, uom_code from {table} system join axis using "
                "(coordinate_system_auth_name, coordinate_system_code) where system.auth_name = 'EPSG'"
            ).fetchall()
            assert len(systems) > 200
            assert [row for row in systems if listed.get(int(row[0]), 9001) != int(row[1])] == []


def any_order_of_rows_and_columns_is_turned_north_first() -> None:
    heights = ground()
    upright = write("upright.tif", heights)
    for east, south in [(1, -1), (-1, 1), (-1, -1)]:
        turn = UTM * Affine.translation(131 * (east < 0), 90 * (south < 0)) * Affine.scale(east, south)
        agrees(write("turned.tif", heights[::south, ::east], transform=turn, tiled=True), like=upright)
    assert "gdalwarp" in copy(write("rotated.tif", heights, transform=UTM * Affine.rotation(10)), status=2)


def world_files_place_pictures() -> None:
    source = write("source.tif", ground().astype("u2"))
    for name, options, side in [
        ("a.tif", "-co PROFILE=BASELINE -co TFW=YES", "a.tfw"),
        ("b.png", "-co WORLDFILE=YES", "b.pgw"),
        ("c.bmp", "-ot Byte -scale -co WORLDFILE=YES", "c.BPW"),
        ("e.png", "-co WORLDFILE=YES", "e.pngw"),
    ]:
        agrees(translate(source, name, options))
        Path(f"{name}.aux.xml").unlink()
        next(Path().glob(f"{Path(name).stem}.*w*")).rename(side)
        agrees(name)
    shutil.copy("a.tfw", "d.wld")
    agrees(translate(source, "d.pgm", "-of PNM"), like="a.tif")
    translate(source, "f.jpg", "-ot Byte -scale -co WORLDFILE=YES")
    copy("f.jpg")
    same(metres("out.tif"), metres("f.jpg"), "JPEG", 1.001)
    assert rasterio.open("out.tif").transform == UTM


def raw_samples_with_a_header() -> None:
    heights = np.where(island(), ground() - 2200, -9999)
    source = write("source.tif", np.stack([heights, heights + 1]), nodata=-9999)
    for index, (extension, options) in enumerate(
        [
            ("bil", "-of EHdr -b 1 -ot Int16"),
            ("bil", "-of EHdr -ot Int32"),
            ("flt", "-of EHdr -b 1"),
            ("bil", "-of EHdr -b 1 -ot Byte -scale -a_nodata 0"),
            ("bil", "-of EHdr -b 1 -a_srs EPSG:4326 -a_ullr 10 60 10.131 59.91"),
            ("dat", "-of ENVI -co INTERLEAVE=BIP -ot Int16"),
            ("img", "-of ENVI -co INTERLEAVE=BIL -ot Float64"),
            ("raw", "-of ENVI -co INTERLEAVE=BSQ -co SUFFIX=ADD"),
        ]
    ):
        name = translate(source, f"{index}.{extension}", options)
        Path(f"{name}.aux.xml").unlink(missing_ok=True)
        agrees(name)
    place = "ncols 131\nnrows 90\nxllcorner 280000\nyllcorner 4875300\ncellsize 30\nNODATA_value -9999\n"
    for name, dtype, header in [
        ("arc.flt", "<f4", place + "byteorder LSBFIRST\n"),
        ("BIG.FLT", ">f4", place.upper() + "BYTEORDER MSBFIRST\r\n"),
        ("gtopo.dem", ">i2", "NROWS 90\nNCOLS 131\nNBITS 16\nNODATA -9999\nULXMAP 500\nULYMAP 900\nXDIM 4\nYDIM 5\n"),
    ]:
        heights.astype(dtype).tofile(name)
        Path(name).with_suffix(".HDR" if name.isupper() else ".hdr").write_text(header)
        agrees(name)


def xyz_text() -> None:
    source = write("source.tif", ground())
    agrees(translate(source, "a.xyz"))
    agrees(translate(source, "b.csv", "-of XYZ -co COLUMN_SEPARATOR=, -co ADD_HEADER_LINE=YES"))
    agrees(translate(DATA / "N42E001.hgt", "c.xyz", "-srcwin 0 0 90 70"))
    lines = np.array(Path("a.xyz").read_text().splitlines())[island().ravel()]
    Path("d.txt").write_text("\r\n".join(np.random.default_rng(1).permutation(lines)))
    copy("d.txt")
    rows, columns = (np.flatnonzero(island().any(axis)) for axis in [1, 0])
    same(metres("out.tif"), np.where(island(), ground(), np.nan)[np.ix_(rows, columns)], "shuffled")


def pictures_that_pillow_writes() -> None:
    grey = Image.open(DATA / "iceland.png").convert("L")
    kinds: list[tuple[str, str, dict[str, Any]]] = [
        ("a.bmp", "L", {}),
        ("b.bmp", "RGB", {}),
        ("a.tga", "L", {"rle": True}),
        ("b.TGA", "RGBA", {"orientation": 1}),
        ("c.tga", "P", {}),
        ("a.pgm", "L", {}),
        ("a.ppm", "RGB", {}),
        ("a.tif", "P", {}),
    ]
    for name, mode, options in kinds:
        grey.convert(mode).save(name, **options)
        copy(name, "--unit", "m")
        same(metres("out.tif"), np.asarray(grey), name)


def headerless_files_of_every_kind() -> None:
    for file in [MACKAY, *LAND[::6]]:
        heights = np.nan_to_num(metres(file))[:160, :256]
        shares = (heights - heights.min()) / np.ptp(heights)
        levels, words, signed = (
            (shares * 255).astype("u1"),
            (shares * 65535).astype("<u2"),
            (shares * 900 - 300).astype("<i2"),
        )
        opaque = [np.full_like(grey, np.iinfo(grey.dtype).max) for grey in [levels, words]]
        for channels in [[signed], [levels], [levels, opaque[0]], [levels] * 3 + opaque[:1], [words] * 3 + opaque[1:]]:
            stored = np.dstack(channels)
            size = ["--raw-size", "256x160"] if file == MACKAY else []
            stored = stored if size else stored[:, :160]
            stored.tofile("a.raw")
            unit = ["--range", "0:1"] if stored.dtype.kind == "u" else []
            assert "is taken as" in copy("a.raw", *size, *unit)
            same(
                metres("out.tif"),
                stored[..., 0] / (np.iinfo(stored.dtype).max if unit else 1),
                (file, stored.shape),
                1e-6,
            )
        for columns, rows in [(256, 160), (256, 128), (80, 160), (161, 160)]:
            words[:rows, :columns].tofile("a.r16")
            assert f"--raw-size {columns}x{rows}" in copy("a.r16", "--raw-size", f"{rows}x{columns}", status=2)


def archives_and_folders_of_tiles() -> None:
    tile = DATA / "N42E001.hgt"
    Path("N42E001.hgt.gz").write_bytes(gzip.compress(tile.read_bytes(), 1))
    agrees("N42E001.hgt.gz", like=tile)
    Path("srtm").mkdir()
    for name, stored in [
        ("N42E001", np.fromfile(tile, ">i2")),
        ("N42E002", np.fromfile(tile, ">i2").reshape(1201, -1)[:, ::-1]),
    ]:
        with zipfile.ZipFile(f"srtm/{name}.SRTMGL3.hgt.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(f"{name}.hgt", stored.tobytes())
    agrees("srtm/N42E001.SRTMGL3.hgt.zip", like=tile)
    copy("srtm")
    same(metres("out.tif"), np.hstack([metres(tile), metres(tile)[:, -2::-1]]), "SRTM")
    whole = write("whole.tif", ground(200, 300))
    for driver, extension in [("GTiff", "tif"), ("AAIGrid", "asc"), ("EHdr", "bil")]:
        Path(driver).mkdir()
        for x, y in [(0, 0), (170, 0), (0, 120), (170, 120)]:
            part = write(
                "part.tif", ground(200, 300)[y : y + 124, x : x + 170], transform=UTM * Affine.translation(x, y)
            )
            rasterio.shutil.copy(part, f"{driver}/{x}-{y}.{extension}", driver=driver)
        agrees(driver, like=whole)
    agrees(shutil.make_archive("packed", "zip", ".", "EHdr"), like=whole)
    for source, name in [("GTiff", "joined.tif"), (whole, "single.tif")]:
        run(LANDKILN, "erode", source, "-o", name)
    same(metres("joined.tif"), metres("single.tif"), "eroded", 0)


def other_formats_are_named_with_a_command_that_works() -> None:
    source = write("source.tif", ground().astype("i2"))
    degree = translate(
        DATA / "N42E001.hgt", "degree.tif", "-outsize 121 121 -a_ullr 0.995833 43.004167 2.004167 41.995833"
    )
    for name, origin, options, what in [
        ("a.tif", source, "-co COMPRESS=LERC", "LERC"),
        ("b.tif", source, "-co COMPRESS=LZMA", "LZMA"),
        ("a.vrt", source, "", "VRT"),
        ("a.dt0", degree, "-of DTED", "DTED"),
        ("a.dem", source, "-of USGSDEM", "USGS DEM"),
        ("a.ter", source, "-of Terragen -ot Float32 -co MINUSERPIXELVALUE=0 -co MAXUSERPIXELVALUE=4000", "Terragen"),
        ("a.bt", source, "", "BT"),
        ("a.hf2", source, "", "HF2"),
        ("a.hfz", source, "-of HF2 -co COMPRESS=YES", "HF2"),
        ("a.gpkg", source, "", "GeoPackage"),
        ("a.nc", source, "", "NetCDF"),
    ]:
        said = copy(translate(origin, name, options), status=2)
        command = re.search("`(gdal_translate .*?)`", said)
        assert what in said and command, said
        run(*shlex.split(command[1]))
        copy("converted.tif")
        # GDAL gives a Terragen file's south row first.
        same(metres("out.tif"), metres(name)[:: -1 if what == "Terragen" else 1], name)


def global_grids_wrap_and_land_may_lie_below_the_sea() -> None:
    earth = metres(DATA / "earth/elevation.tif").astype("i2")
    for step in [1, 2.5]:
        points = earth[:: int(4 * step), :: int(4 * step)]
        place = Affine(step, 0, -180 - step / 2, 0, -step, 90)
        name = write("a.tif", np.hstack([points, points[:, :1]]), crs="EPSG:4326", transform=place)
        world, said = bake(name)
        assert world["recipe"]["world"]["wrap"] == "east-west" and "--sea-level" in said
        same(metres("world/height.tif"), metres(name), step, 0)
    sunken = write("b.tif", ground() - 4000)
    level = float(np.median(metres(sunken))) + 0.001
    bake(sunken, "--sea-level", level)
    same(metres("world/height.tif"), metres(sunken) - level, "--sea-level")
    assert ((np.asarray(Image.open("world/land.png")) > 0) == (metres(sunken) > level)).mean() > 0.999
    agrees(sunken, "--sea-level", level)


warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
for check in [
    every_type_codec_predictor_tiling_and_byte_order,
    whole_maps_in_lzw_tiles,
    bands_bits_and_colours,
    voids_however_they_are_marked,
    units_from_keys_codes_and_side_files,
    the_table_of_units_is_that_of_proj,
    any_order_of_rows_and_columns_is_turned_north_first,
    world_files_place_pictures,
    raw_samples_with_a_header,
    xyz_text,
    pictures_that_pillow_writes,
    headerless_files_of_every_kind,
    archives_and_folders_of_tiles,
    other_formats_are_named_with_a_command_that_works,
    global_grids_wrap_and_land_may_lie_below_the_sea,
]:
    if all(word in check.__name__ for word in sys.argv[1:]):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            start = time.monotonic()
            check()
            print(f"{check.__name__.replace('_', ' ')} ({time.monotonic() - start:.0f} s)")

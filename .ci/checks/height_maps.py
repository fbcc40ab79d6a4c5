#!/usr/bin/env python3
"""Real height maps, and the same as GDAL writes them in other ways, go through `erode` and are read by outside readers."""

import gzip
import os
import re
import resource
import struct
import subprocess
import sys
import tempfile
import warnings
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import OpenEXR
import rasterio
from PIL import Image

DATA = Path(os.environ["SHARED"]).resolve() / "data"
LANDKILN = Path(os.environ["LANDKILN"]).resolve()
STILL = ["--set", "droplets.per_cell=0"]


def run(*arguments: object) -> str:
    ran = subprocess.run([str(argument) for argument in arguments], capture_output=True, text=True, check=False)
    assert ran.returncode == 0, f"{arguments}: {ran.stderr}"
    return ran.stderr


def erode(source: object, output: str, *more: str) -> str:
    return run(LANDKILN, "erode", source, "-o", output, "--force", *more)


def samples(file: Path | str) -> np.ndarray:
    """With scale and offset applied, and NaN for a void."""
    suffix = Path(file).suffix
    if suffix == ".exr":
        pixels = next(iter(OpenEXR.File(str(file)).channels().values())).pixels
        return np.atleast_3d(pixels)[..., 0].astype(float)
    if suffix == ".r16":
        return np.fromfile(file, "<u2").reshape(256, 256).astype(float)
    if suffix == ".png":
        return np.asarray(Image.open(file)).astype(float)
    with rasterio.open(file) as raster:
        return raster.read(1, masked=True).astype(float).filled(np.nan) * raster.scales[0] + raster.offsets[0]


def place(file: Path | str) -> tuple[Any, ...]:
    with rasterio.open(file) as raster:
        return raster.shape, raster.crs, tuple(np.round(raster.transform, 9)), raster.tags().get("AREA_OR_POINT")


def same(found: np.ndarray, expected: np.ndarray, within: float = 0.0) -> None:
    np.testing.assert_allclose(found, expected, rtol=0, atol=within, equal_nan=True)


def geotiffs_keep_their_place_and_voids() -> None:
    for name, voids, extremes in [("mackay.tif", 0, (1733, 3645)), ("some_nodata.tif", 10, (1733, 3603))]:
        before = samples(DATA / name)
        erode(DATA / name, "still.tif", *STILL)
        same(samples("still.tif"), before)
        same(np.array([np.nanmin(samples("still.tif")), np.nanmax(samples("still.tif"))]), np.array(extremes), 1)
        said = erode(DATA / name, "out.tif", "--layers", "wear,deposit")
        after = samples("out.tif")
        assert place("out.tif") == place("out.wear.tif") == place(DATA / name)
        assert rasterio.open("out.tif").nodata == rasterio.open(DATA / name).nodata
        assert np.isnan(after).sum() == voids and ("10 voids" in said) == (voids > 0)
        same(after, before - samples("out.wear.tif") + samples("out.deposit.tif"), 0.001)
        assert 2 < np.nanstd(after - before) < 0.25 * np.nanstd(before)
        assert abs(np.nanmean(after - before)) < 0.2 * np.nanstd(after - before)
        erode(DATA / name, "out.exr")
        same(samples("out.exr"), after)


def maps_with_no_unit_keep_their_scale() -> None:
    for name, full, widened in [("heightmap.r16", 65535, 1), ("iceland.png", 255, 257), ("mountain1.exr", 1, 1)]:
        before, output = samples(DATA / name), "out" + Path(name).suffix
        said = erode(DATA / name, output, *STILL)
        assert "--range" in said and "--cell" in said
        same(samples(output), before * widened)
        erode(DATA / name, "out.tif", "--range", "-100:700", "--cell", "4", *STILL)
        same(samples("out.tif"), before / full * 800 - 100, 0.001)
        assert rasterio.open("out.tif").res == (4, 4)
        erode(DATA / name, output)
        assert 0.001 < (samples(output) / widened - before).std() / full < 0.05
    run("pngcheck", "-q", "out.png")


def every_layout_that_gdal_writes_is_read() -> None:
    for source, options in [
        ("mackay.tif", "-co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3 -co BIGTIFF=YES"),
        ("mackay.tif", "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG"),
        ("mackay.tif", "-ot UInt16 -a_scale 0.25 -a_offset -900 -co BLOCKYSIZE=919"),
        ("mackay.tif", "-ot Float64 -co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=1024 -co COMPRESS=PACKBITS"),
        ("mackay.tif", "-of COG -co BLOCKSIZE=128"),
        ("mackay.tif", "-co NBITS=16"),
        ("mackay.tif", "-b 1 -b 1 -co INTERLEAVE=BAND -co TILED=YES"),
        ("mackay.tif", "-b 1 -b 1 -co INTERLEAVE=PIXEL"),
        ("mackay.tif", "-a_srs EPSG:2241+6360"),
        ("some_nodata.tif", "-ot Int32 -srcwin -600 -300 700 400 -co TILED=YES -co SPARSE_OK=YES"),
        ("N42E001.hgt", "-co COMPRESS=LZW"),
    ]:
        run("gdal_translate", "-q", *options.split(), DATA / source, "made.tif")
        said = erode("made.tif", "out.tif", *STILL)
        same(samples("out.tif"), samples("made.tif"), 0.001)
        assert place("out.tif") == place("made.tif"), options
        assert source != "N42E001.hgt" or ("68.3 by 92.7 m" in said and "7652 voids" in said), said


def every_layout_that_openexr_writes_is_read() -> None:
    heights = samples(DATA / "mackay.tif")[:200, :131]
    tiles = OpenEXR.TileDescription()
    tiles.xSize, tiles.ySize = 48, 32
    for header, channels in [
        ({"compression": OpenEXR.PIZ_COMPRESSION}, {"RGBA": np.dstack([heights] * 4).astype("f2")}),
        ({"compression": OpenEXR.NO_COMPRESSION, "lineOrder": OpenEXR.DECREASING_Y}, {"R": heights.astype("f4")}),
        (
            {"compression": OpenEXR.RLE_COMPRESSION},
            {"RGB": np.dstack([heights, 0 * heights, 0 * heights]).astype("f4")},
        ),
        ({"type": OpenEXR.tiledimage, "tiles": tiles}, {"elevation": heights.astype("f4")}),
    ]:
        OpenEXR.File(header, channels).write("made.exr")
        erode("made.exr", "out.exr", *STILL)
        same(samples("out.exr"), samples("made.exr"))


def a_mask_gives_the_land_its_outline() -> None:
    run("gdal_translate", "-q", "-co", "NBITS=1", "-a_nodata", "0", DATA / "world.byte.tif", "bits.tif")
    expected = samples(DATA / "world.byte.tif").reshape(150, 8, 360, 8).mean((1, 3)) > 0.5
    for mask in [DATA / "world.byte.tif", "bits.tif"]:
        small = ["--size", "360", "--set", "world.grid=256", "--layers", "land", "--force"]
        run(LANDKILN, "generate", "continents", "--coast", mask, *small)
        assert ((samples("world/land.png") > 0) == expected).mean() > 0.97


def srtm_and_ascii_grids_are_what_gdal_reads() -> None:
    run("gdal_translate", "-q", "-of", "AAIGrid", "-srcwin", "0", "0", "90", "70", DATA / "mackay.tif", "utm.asc")
    run("gdal_translate", "-q", "-of", "AAIGrid", "-srcwin", "0", "0", "90", "70", DATA / "N42E001.hgt", "degrees.asc")
    for source, note, again in [
        (DATA / "N42E001.hgt", "7652 voids", "N42E001.hgt"),
        (DATA / "hugo_site.asc", "2028 voids", "out.asc"),
        (Path("utm.asc"), "", "out.asc"),
        (Path("degrees.asc"), "is in degrees", "out.asc"),
    ]:
        for output in ["out.tif", again]:
            assert note in erode(source, output, *STILL)
            same(samples(output), samples(source))
            assert place(output)[2] == place(source)[2]
        found, expected = place("out.tif")[1], place(source)[1]
        assert found == expected or found.to_proj4() == expected.to_proj4(), (found, expected)


def terrarium_is_refused_as_colour_and_read_by_its_encoding() -> None:
    assert "--encoding terrarium" in refusal(DATA / "terrarium.png")
    for output in ["out.tif", "out.png"]:
        erode(DATA / "terrarium.png", output, "--encoding", "terrarium", *STILL)
    colours = samples(DATA / "terrarium.png")[..., :3]
    same(samples("out.tif"), colours @ [256, 1, 1 / 256] - 32768)
    same(np.array([samples("out.tif").min(), samples("out.tif").max()]), np.array([715, 2489]), 1)
    same(samples("out.png"), colours)


def jpegs_are_what_libjpeg_reads() -> None:
    kinds: list[tuple[str, dict[str, int]]] = [
        ("L", {"quality": 100}),
        ("L", {"progressive": True, "restart_marker_rows": 1}),
        ("RGB", {"subsampling": 1, "restart_marker_blocks": 5}),
        ("RGB", {"progressive": True}),
    ]
    for mode, options in kinds:
        Image.open(DATA / "iceland.png").convert(mode).save("made.JPEG", "JPEG", **options)
        erode("made.JPEG", "out.tif", "--range", "0:255", *STILL)
        same(samples("out.tif"), np.asarray(Image.open("made.JPEG").convert("L")), 1.001)


def refusal(file: Path | str) -> str:
    """The message for a file that must be refused in under a second of processor time and 200 MiB."""
    command = [str(LANDKILN), "erode", str(file), "-o", "no.tif", "--adapter", "none at all"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as child:
        assert child.stderr
        said = child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
    assert os.waitstatus_to_exitcode(status) == 2 and not Path("no.tif").exists(), f"{file}: {said}"
    # A child starts with its parent's peak.
    most_kib = max(200 << 10, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    assert usage.ru_utime + usage.ru_stime < 1 and usage.ru_maxrss <= most_kib, f"{file}: {usage}"
    return said


def claiming(name: str, data: bytes, side: int) -> bytes:
    """The same file, with a header that gives `side` cells each way."""
    changed = bytearray(data)
    if name.endswith(".png"):
        struct.pack_into(">II", changed, 16, side, side)
        struct.pack_into(">I", changed, 29, zlib.crc32(changed[12:29]))
    elif name.endswith(".jpg"):
        frame = data.index(b"\xff\xc2" if "progressive" in name else b"\xff\xc0")
        struct.pack_into(">HH", changed, frame + 5, min(side, 65535), min(side, 65535))
    elif name.endswith(".exr"):
        struct.pack_into("<4i", changed, data.index(b"dataWindow") + 21, 0, 0, side - 1, side - 1)
    elif name.endswith(".bmp"):
        struct.pack_into("<II", changed, 18, side, side)
    elif name.endswith(".tga"):
        struct.pack_into("<HH", changed, 12, min(side, 65535), min(side, 65535))
    elif name.endswith(".pgm"):
        return data.replace(b"1200 1200", b"%d %d" % (side, side), 1)
    elif name.endswith(".tif"):
        directory = struct.unpack_from("<I", data, 4)[0]
        for entry in range(directory + 2, directory + 2 + 12 * data[directory], 12):
            if struct.unpack_from("<H", data, entry)[0] in (256, 257, 278):
                struct.pack_into("<HII", changed, entry + 2, 4, 1, side)
    else:
        return re.sub(rb"(ncols|nrows) +\d+", rb"\1 %d" % side, data)
    return bytes(changed)


def truncated_files_and_huge_headers_are_refused_at_once() -> None:
    noise = Image.fromarray(np.random.default_rng(1).integers(0, 256, (1200, 1200), "u1"))
    noise.save("noise.png")
    noise.save("noise.jpg", quality=95)
    noise.save("progressive.jpg", quality=95, progressive=True)
    run("gdal_translate", "-q", "-co", "BLOCKYSIZE=919", "-co", "COMPRESS=LZW", DATA / "mackay.tif", "strip.tif")
    run("gdal_translate", "-q", "-co", "BLOCKYSIZE=919", "-co", "COMPRESS=ZSTD", DATA / "mackay.tif", "zstd.tif")
    noise.save("noise.bmp")
    noise.save("noise.pgm")
    noise.save("noise.tga", rle=True)
    made = [*sorted(Path().glob("noise.*")), *map(Path, ["progressive.jpg", "strip.tif", "zstd.tif"])]
    for file in made + sorted(file for file in DATA.iterdir() if file.suffix not in ("", ".md")):
        data, name = file.read_bytes(), "bad-" + file.name
        sides = [] if file.suffix in (".hgt", ".r16") else [13_000, 16_000, 100_000, 1_000_000_000]
        for bad in [data[: len(data) * 2 // 3]] + [claiming(name, data, side) for side in sides]:
            Path(name).write_bytes(bad)
            refusal(name)


def bombs_are_refused_at_once() -> None:
    zeros = bytes(1 << 24)
    Path("N00E000.hgt.gz").write_bytes(gzip.compress(zeros) * 1000)
    with zipfile.ZipFile("bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive, archive.open("N00E000.hgt", "w") as member:
        for _ in range(16):
            member.write(zeros)
    # The same, with headers that say it is small.
    Path("liar.zip").write_bytes(
        Path("bomb.zip").read_bytes().replace(struct.pack("<I", 1 << 28), struct.pack("<I", 8))
    )
    run(sys.executable, "-c", "from PIL import Image; Image.new('1', (16_000, 16_000)).save('blank.png')")
    Path("twice.png.gz").write_bytes(gzip.compress(Path("blank.png").read_bytes() + zeros[:4096]))
    run(
        "gdal_create", "-outsize", 16_000, 16_000, "-burn", 1, "-co", "COMPRESS=ZSTD", "-co", "BLOCKYSIZE=4000", "z.tif"
    )
    Path("far.xyz").write_text("0 0 1\n1 1 1\n100000 100000 1\n")
    Path("huge.hdr").write_text("nrows 100000\nncols 100000\nnbits 16\n")
    Path("huge.bil").write_bytes(zeros[:4096])
    for name in ["N00E000.hgt.gz", "bomb.zip", "liar.zip", "twice.png.gz", "z.tif", "far.xyz", "huge.bil"]:
        refusal(name)


warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for check in [
        truncated_files_and_huge_headers_are_refused_at_once,
        bombs_are_refused_at_once,
        geotiffs_keep_their_place_and_voids,
        maps_with_no_unit_keep_their_scale,
        every_layout_that_gdal_writes_is_read,
        every_layout_that_openexr_writes_is_read,
        a_mask_gives_the_land_its_outline,
        srtm_and_ascii_grids_are_what_gdal_reads,
        terrarium_is_refused_as_colour_and_read_by_its_encoding,
        jpegs_are_what_libjpeg_reads,
    ]:
        check()
        print(check.__name__.replace("_", " "))

#!/usr/bin/env python3
"""How time and memory grow with size. Prints a Markdown table.

    cargo build --release && benches/scale.py [--small 4096] [--large 16384] [--huge 32768] [-- GENERATE ARGUMENTS]

It bakes the default layers at those two sizes and at 8192.
With --huge it also bakes `--layers height` and has GDAL read every tile.
"""

import argparse
import contextlib
import json
import os
import re
import select
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MIB = 1 << 20
POLL_SECONDS = 0.05


@dataclass
class Bake:
    seconds: float
    resident: int
    host_seconds: float
    serial_seconds: float
    written: int
    report: dict[str, float]


def watch_threads(process: int) -> tuple[float, float]:
    """Waits for the process. Gives the processor seconds of lavapipe's threads, and of the one that schedules.

    It looks from outside, so that any release is measured alike. The driver's threads are the first to start, and the
    last of them bears one of its names. Only Linux tells.
    """
    if sys.platform != "linux":
        return float("nan"), float("nan")
    seen: dict[int, tuple[str, float]] = {}
    ending, ended = os.pidfd_open(process), False
    while not ended:
        ended = bool(select.select([ending], [], [], POLL_SECONDS)[0])
        for thread in Path(f"/proc/{process}/task").iterdir():
            with contextlib.suppress(OSError):
                seconds = int((thread / "schedstat").read_text().split()[0]) / 1e9
                seen[int(thread.name)] = (thread / "comm").read_text(), seconds
    os.close(ending)
    last = max((thread for thread, (name, _) in seen.items() if re.search(r"^llvmpipe|:disk\$", name)), default=process)
    return sum(seconds for thread, (_, seconds) in seen.items() if process < thread <= last), seen[process][1]


def bake(landkiln: str, folder: Path, side: int, arguments: list[str], variables: dict[str, str]) -> Bake:
    report_path = folder.with_suffix(".json")
    command = [landkiln, "generate", *arguments, "--size", str(side), "-o", str(folder), "--report", str(report_path)]
    started = time.monotonic()
    process = os.posix_spawn(landkiln, [*command, "--quiet"], os.environ | variables)
    driver, serial = watch_threads(process)
    _, status, usage = os.wait4(process, 0)
    seconds = time.monotonic() - started
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    report = json.loads(report_path.read_text())
    resident = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    written = sum(path.stat().st_size for path in folder.iterdir())
    host = usage.ru_utime + usage.ru_stime - driver
    return Bake(seconds, resident, host, serial, written, report)


def print_row(folder: Path, layers: str, baked: Bake) -> None:
    report, (side, rows) = baked.report, json.loads((folder / "world.json").read_text())["size"]
    print(
        f"| {side} | {layers} | {baked.seconds:.1f} | {report['host_seconds']:.1f} | {baked.host_seconds:.1f} "
        f"| {baked.serial_seconds:.1f} | {baked.resident / MIB:.0f} "
        f"| {report['halo_share']:.0%} | {baked.written / MIB:.0f} | {report['dispatches']} | {report['readbacks']} "
        f"| {report['texture_bytes'] / (side * rows):.0f} | {report['transfer_bytes'] / (side * rows):.0f} |",
        flush=True,
    )


def read_with_gdal(path: Path) -> str:
    told = subprocess.run(["gdalinfo", "-json", "-mm", path], capture_output=True, check=True, text=True)
    if told.stderr:
        sys.exit(told.stderr)
    found = json.loads(told.stdout)
    band, recorded = (
        found["bands"][0],
        json.loads(path.with_name("world.json").read_text())["layers"]["height"]["range"],
    )
    if max(abs(band["computedMin"] - recorded[0]), abs(band["computedMax"] - recorded[1])) > 0.01:
        sys.exit(f"GDAL finds {band['computedMin']} to {band['computedMax']} m, but world.json says {recorded}")
    with path.open("rb") as file:
        kind = "BigTIFF" if file.read(3)[2] == 43 else "TIFF"
    return f"GDAL reads the {found['size'][0]}x{found['size'][1]} {kind} and finds the range that world.json gives."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--landkiln", default=os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln")))
    parser.add_argument("--small", type=int, default=4096)
    parser.add_argument("--large", type=int, default=16384)
    parser.add_argument("--huge", type=int)
    parser.add_argument("--scratch", default=ROOT / "target", help="a folder on a real disk (default: target)")
    parser.add_argument("generate", nargs="*")
    options = parser.parse_args()

    print(
        "| Side | Layers | Seconds | Host, by the report | Host, from outside | Scheduling thread | Peak MiB | Halo work | Files MiB | Dispatches | Readbacks "
        "| Texture bytes a cell | Host bytes a cell |\n|--:|---|" + "--:|" * 11
    )
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        folder, seconds = Path(scratch) / "world", []
        # The first bake fills the driver's shader cache, so that no timed size pays for it.
        for turn, side in enumerate((options.small, options.small, 8192, options.large)):
            baked = bake(options.landkiln, folder, side, options.generate, {})
            if turn > 0:
                print_row(folder, "default", baked)
                seconds.append(baked.seconds)
            shutil.rmtree(folder)
        if options.huge:
            print_row(folder, "height", bake(options.landkiln, folder, options.huge, [*options.generate, "--layers", "height"], {}))
            print(f"\n{read_with_gdal(folder / 'height.tif')}")
    print(f"\n{(options.large / options.small) ** 2:g} times the cells take {seconds[-1] / seconds[0]:.1f} times as long.")


if __name__ == "__main__":
    main()

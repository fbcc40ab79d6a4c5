#!/usr/bin/env python3
"""How time and memory grow with size. Prints a Markdown table.

    cargo build --release && benches/scale.py [--small 4096] [--large 16384] [--huge 32768] [--against PROGRAM] [-- GENERATE ARGUMENTS]

It bakes the default layers at those two sizes and at 8192.
With --huge it also bakes `--layers height` and has GDAL read every tile.
With --against it also takes turns with another build, such as an earlier release, at 1024 and 8192, and compares
the time and the host's processor seconds.
"""

import argparse
import contextlib
import json
import os
import re
import shutil
import statistics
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
    halo_share: float
    host_seconds: float
    serial_seconds: float


def watch_threads(process: int) -> tuple[float, float]:
    """Waits for the process. Gives the processor seconds of lavapipe's threads, and of the one that schedules.

    It looks from outside, so that any release is measured alike. The driver's threads are the first to start, and the
    last of them bears one of its names. Only Linux tells.
    """
    if sys.platform != "linux":
        return float("nan"), float("nan")
    seen: dict[int, tuple[str, float]] = {}
    while True:
        ended = os.waitid(os.P_PID, process, os.WEXITED | os.WNOWAIT | os.WNOHANG)
        for thread in Path(f"/proc/{process}/task").iterdir():
            with contextlib.suppress(OSError):
                seconds = int((thread / "schedstat").read_text().split()[0]) / 1e9
                seen[int(thread.name)] = (thread / "comm").read_text(), seconds
        if ended:
            break
        time.sleep(POLL_SECONDS)
    last = max((thread for thread, (name, _) in seen.items() if re.search(r"^llvmpipe|:disk\$", name)), default=process)
    return sum(seconds for thread, (_, seconds) in seen.items() if process < thread <= last), seen[process][1]


def bake(landkiln: str, folder: Path, side: int, arguments: list[str], label: str) -> Bake:
    """Bakes once and prints its row."""
    report_path = folder.with_suffix(".json")
    command = [landkiln, "generate", *arguments, "--size", str(side), "-o", str(folder), "--report", str(report_path)]
    started = time.monotonic()
    process = os.posix_spawn(landkiln, [*command, "--quiet"], os.environ)
    driver, serial = watch_threads(process)
    _, status, usage = os.wait4(process, 0)
    seconds = time.monotonic() - started
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    report = json.loads(report_path.read_text())
    resident = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    written = sum(path.stat().st_size for path in folder.iterdir())
    host = usage.ru_utime + usage.ru_stime - driver
    if label:
        print(
            f"| {side} | {label} | {seconds:.1f} | {report['host_seconds']:.1f} | {host:.1f} | {serial:.1f} "
            f"| {resident / MIB:.0f} "
            f"| {report['halo_share']:.0%} | {written / MIB:.0f} | {report['dispatches']} | {report['readbacks']} "
            f"| {report['texture_bytes'] / side**2:.0f} | {report['transfer_bytes'] / side**2:.0f} |",
            flush=True,
        )
    return Bake(seconds, resident, report["halo_share"], host, serial)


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


def compare(programs: list[str], folder: Path, arguments: list[str]) -> str:
    """The table of this build's times against the other's."""
    folder.mkdir()

    def afresh(program: str, side: int) -> Bake:
        baked = bake(program, folder / "world", side, arguments, "")
        shutil.rmtree(folder / "world")
        return baked

    rows = "| Side | Measure | This build | The other | Ratio |\n|--:|---|--:|--:|--:|"
    for side, count in (1024, 5), (8192, 3):
        # The first turn fills the shader cache.
        turns = [[afresh(program, side) for program in programs] for _ in range(1 + count)][1:]
        for measure in "seconds", "host_seconds":
            pairs = [[getattr(own, measure) for own in turn] for turn in turns]
            ratios, (own, other) = [a / b for a, b in pairs], (statistics.median(times) for times in zip(*pairs))
            spread = f"{statistics.median(ratios):.2f}x ({min(ratios):.2f} to {max(ratios):.2f})"
            rows += f"\n| {side} | {measure.replace('_', ' ').capitalize()} | {own:.1f} | {other:.1f} | {spread} |"
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--landkiln", default=os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln")))
    parser.add_argument("--small", type=int, default=4096)
    parser.add_argument("--large", type=int, default=16384)
    parser.add_argument("--huge", type=int)
    parser.add_argument("--against")
    parser.add_argument("--scratch", default=ROOT / "target", help="a folder on a real disk (default: target)")
    parser.add_argument("generate", nargs="*")
    options = parser.parse_args()

    print(
        "| Side | Layers | Seconds | Host, by the report | Host, from outside | Scheduling thread | Peak MiB | Halo work | Files MiB | Dispatches | Readbacks "
        "| Texture bytes a cell | Host bytes a cell |\n|--:|---|" + "--:|" * 11
    )
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        folder, bakes = Path(scratch) / "world", []
        # The first bake fills the driver's shader cache, so that neither timed size pays for it.
        for side, label in [(options.small, ""), *((side, "default") for side in (options.small, 8192, options.large))]:
            bakes.append(bake(options.landkiln, folder, side, options.generate, label))
            shutil.rmtree(folder)
        opened = compare([options.landkiln, options.against], folder.with_name("turns"), options.generate) if options.against else ""
        if options.huge:
            bake(options.landkiln, folder, options.huge, [*options.generate, "--layers", "height"], "height")
            opened += "\n\n" + read_with_gdal(folder / "height.tif")

    _, small, middle, large = bakes
    cells = (options.large / options.small) ** 2
    print("\n| Measure | Found | Target | |\n|---|---:|---:|---|")
    for name, found, most, form in [
        (f"Time for {cells:g} times the cells", large.seconds / small.seconds, cells * 18 / 16, "{:.1f}x"),
        (f"Peak resident at {options.large}", large.resident / MIB, 2048, "{:.0f} MiB"),
        ("Serial host work at 8192", middle.serial_seconds / middle.seconds, 0.05, "{:.1%}"),
        (f"Halo work at {options.large}", large.halo_share, 0.35, "{:.0%}"),
    ]:
        print(
            f"| {name} | {form.format(found)} | at most {form.format(most)} | {'met' if found <= most else 'MISSED'} |"
        )
    if opened:
        print(f"\n{opened}")


if __name__ == "__main__":
    main()

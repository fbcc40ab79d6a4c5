#!/usr/bin/env python3
"""A whole world beside WorldEngine, on the same cores. Prints a Markdown table.

    pip install worldengine && cargo build --release && benches/whole_world.py [--size 1024] [--runs 3]

Both make plates or ranges, erosion, rivers, climate, biomes and pictures, with their default outputs. WorldEngine uses
one core, so it is also run as one copy on each core, and its time then divided by their number.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def seconds(commands: list[list[str]], variables: dict[str, str]) -> float:
    """Runs the commands at once, each in an empty folder."""
    with tempfile.TemporaryDirectory() as scratch:
        started = time.monotonic()
        running = [
            subprocess.Popen(
                command, cwd=tempfile.mkdtemp(dir=scratch), env=os.environ | variables, stdout=subprocess.DEVNULL
            )
            for command in commands
        ]
        statuses = [process.wait() for process in running]
        if any(statuses):
            raise SystemExit(f"failed: {' '.join(commands[0])}")
        return time.monotonic() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--landkiln", default=os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln")))
    parser.add_argument("--size", default="1024")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    cores, size = os.cpu_count() or 1, options.size

    times: dict[str, list[float]] = {}
    for seed in map(str, range(1, options.runs + 1)):
        ours = [options.landkiln, "generate", "--quiet", "--seed", seed, "--size", size]
        theirs = ["worldengine", "world", "--seed", seed, "--width", size, "--height", size]
        cold = {"MESA_SHADER_CACHE_DISABLE": "true"}
        seconds([ours], {})
        for name, commands, variables in [
            ("WorldEngine", [theirs], {}),
            (f"WorldEngine, {cores} copies at once, a world", [theirs] * cores, {}),
            ("`island`", [ours], {}),
            ("`island`, with no shader cache", [ours], cold),
            ("`continents`", [[*ours, "continents"]], {}),
        ]:
            times.setdefault(name, []).append(seconds(commands, variables) / len(commands))

    medians = {name: statistics.median(runs) for name, runs in times.items()}
    alone, shared = list(medians.values())[:2]
    print(f"| {size}x{size}, median of {options.runs} | Seconds | Speed against one copy | Against {cores} copies |")
    print("|---|--:|--:|--:|")
    for name, median in medians.items():
        print(f"| {name} | {median:.1f} | {alone / median:.1f}x | {shared / median:.1f}x |")


if __name__ == "__main__":
    main()

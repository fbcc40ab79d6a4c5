#!/usr/bin/env python3
"""What the stage cache saves, and what a region costs. Prints Markdown tables.

    cargo build --release && benches/edits.py [--turns 5]

Each command is timed from start to exit, with the default layers. The two sides of a ratio take turns, and the ratio is
the median of the turns' ratios.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Each key, with its first value and its step. Every turn takes a value that the cache has not seen.
EDITS = {
    "shade.azimuth": (10.0, 10.0),
    "benches.step_m": (60.0, 5.0),
    "towns.size": (28.0, 1.0),
    "climate.wetness": (0.9, 0.02),
}
TERRACES = '[[stage]]\nname = "benches"\nkind = "terrace"\n'
REGION = ["--region", "29000,29000,2000,2000", "--size", "2000"]


class Baker:
    def __init__(self, landkiln: str, scratch: Path) -> None:
        self.landkiln, self.scratch = landkiln, scratch

    def seconds(self, name: str, arguments: list[str]) -> float:
        flags = ["--seed", "7", "--quiet", "--force", "-o", str(self.scratch / name)]
        started = time.monotonic()
        subprocess.run([self.landkiln, "generate", *arguments, *flags], check=True)
        return time.monotonic() - started

    def manifest(self, name: str) -> bytes:
        return (self.scratch / name / "world.json").read_bytes()


def row(label: str, turns: list[tuple[float, float]]) -> str:
    ratios = [first / second for first, second in turns]
    first, second = (statistics.median(side) for side in zip(*turns))
    spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
    return f"| {label} | {first:.2f} | {second:.2f} | {statistics.median(ratios):.2f}x ({spread}) |"


def time_edits(baker: Baker, turns: int) -> None:
    recipe, cache = baker.scratch / "terraced.toml", ["--cache", str(baker.scratch / "cache")]
    recipe.write_text(TERRACES)
    preview = [str(recipe), "--size", "512"]
    baker.seconds("cached", [*preview, *cache])
    print("| Key that changed | Seconds with no cache | With it | Faster |\n|---|--:|--:|--:|")
    for key, (first, step) in EDITS.items():
        times = []
        for turn in range(turns):
            edit = [*preview, "--set", f"{key}={first + turn * step}"]
            times.append((baker.seconds("plain", edit), baker.seconds("cached", [*edit, *cache])))
            if baker.manifest("plain") != baker.manifest("cached"):
                raise SystemExit(f"the cache changed the world, with {key}")
        print(row(f"`{key}`", times), flush=True)


def time_region(baker: Baker, turns: int) -> None:
    both = [(baker.seconds("region", REGION), baker.seconds("whole", ["--size", "2048"])) for _ in range(turns + 1)]
    print("\n| Region | Seconds | A whole island at 2048 | Ratio |\n|---|--:|--:|--:|")
    # The first turn fills the driver's shader cache.
    print(row("2 km at 1 m", both[1:]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--landkiln", default=os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln")))
    parser.add_argument("--turns", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as scratch:
        baker = Baker(options.landkiln, Path(scratch))
        time_edits(baker, options.turns)
        time_region(baker, options.turns)


if __name__ == "__main__":
    main()

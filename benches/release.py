#!/usr/bin/env python3
"""This build beside another, such as an earlier release. Prints a Markdown table.

    cargo build --release && benches/release.py OTHER [NAME]...

The two take turns, and each command is timed from start to exit. The times are medians. Speed is the median of the turns'
ratios, with their range. A first turn, which fills the caches, does not count.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
from itertools import count
from pathlib import Path

from edits import TERRACES
from scale import ROOT, Bake, bake

COLD = {"MESA_SHADER_CACHE_DISABLE": "true", "__GL_SHADER_DISK_CACHE": "0"}
# A row's label, side, turns, arguments and environment.
BAKES: dict[str, tuple[str, int, int, list[str], dict[str, str]]] = {
    "warm": ("`island` at 1024", 1024, 9, [], {}),
    "cold": ("The same, with no shader cache", 1024, 5, [], COLD),
    "large": ("`island` at 8192", 8192, 5, [], {}),
    "lattice": ("`four-equations` at 2048", 2048, 2, ["four-equations"], {}),
}
PREVIEW = ["--layers", "map"]
EDIT_TURNS = 5
# Bakes in one process.
SERIES = 10


def row(label: str, turns: list[tuple[float, float]]) -> None:
    speeds, (own, other) = [b / a for a, b in turns], (statistics.median(times) for times in zip(*turns))
    spread = f"{statistics.median(speeds):.2f}x ({min(speeds):.2f} to {max(speeds):.2f})"
    print(f"| {label} | {own:.2f} | {other:.2f} | {spread} |", flush=True)


def afresh(program: str, scratch: Path, side: int, arguments: list[str], variables: dict[str, str]) -> Bake:
    baked = bake(program, scratch / "world", side, arguments, variables)
    shutil.rmtree(scratch / "world")
    return baked


def time_bakes(programs: list[str], scratch: Path, name: str) -> None:
    label, side, turns, arguments, variables = BAKES[name]
    pairs = [[afresh(program, scratch, side, arguments, variables) for program in programs] for _ in range(1 + turns)][1:]
    row(label, [(own.seconds, other.seconds) for own, other in pairs])
    if name in ("warm", "large"):
        row("Its host seconds", [(own.host_seconds, other.host_seconds) for own, other in pairs])


def time_edits(programs: list[str], scratch: Path) -> None:
    """A change of a finish stage, with the stages' cache warm, beside the other build's whole preview."""
    (own, other), recipe, steps = programs, scratch / "terraced.toml", map(str, count(60))
    recipe.write_text(TERRACES)

    def by_command() -> tuple[float, float]:
        edit = [str(recipe), *PREVIEW, "--cache", str(scratch / "cache"), "--set", f"benches.step_m={next(steps)}"]
        return afresh(own, scratch, 512, edit, {}).seconds, afresh(other, scratch, 512, PREVIEW, {}).seconds

    def in_one_process() -> tuple[float, float]:
        edits = ["cargo", "bench", "--quiet", "--bench", "edits", "--", str(recipe), "benches.step_m"]
        said = subprocess.run([*edits, *(next(steps) for _ in range(SERIES))], cwd=ROOT, check=True, stdout=subprocess.PIPE)
        series = afresh(other, scratch, 512, [*PREVIEW, "--seed", f"1..{SERIES}"], {})
        return statistics.mean(json.loads(said.stdout)[1:]), series.seconds / SERIES

    row("An edit beside a preview, each a command", [by_command() for _ in range(1 + EDIT_TURNS)][1:])
    row("The same in a program that keeps running", [in_one_process() for _ in range(2)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other")
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BAKES)} and edits; all if none")
    parser.add_argument("--landkiln", default=os.environ.get("LANDKILN", str(ROOT / "target/release/landkiln")))
    options = parser.parse_args()
    if unknown := set(options.names) - {*BAKES, "edits"}:
        parser.error(f"nothing is named {unknown.pop()}")
    programs = [options.landkiln, options.other]
    print("| Work | Seconds | The other's | Speed |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as scratch:
        for name in options.names or [*BAKES, "edits"]:
            if name == "edits":
                time_edits(programs, Path(scratch))
            else:
                time_bakes(programs, Path(scratch), name)


if __name__ == "__main__":
    main()

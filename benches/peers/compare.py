"""Runs Landkiln and its peers in turn, and prints Markdown tables. `benches/peers/run` installs them and starts this.

A peer that uses one thread is run as one copy on each core, and their speeds are added.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

import numpy as np
import stream_power
from work import KERNELS, SIDE

CORES = os.cpu_count() or 1
NATIVE = ("simdnoise", "fastnoise2", "symbios-ground")
# A kernel's turn is so short that a busy host can halve its speed, so it takes this many for each of a world's.
KERNEL_TURNS = 3
COLD = {"MESA_SHADER_CACHE_DISABLE": "true", "__GL_SHADER_DISK_CACHE": "0", "TI_OFFLINE_CACHE": "0"}


@dataclass
class Ran:
    # From start to exit, of the last copy.
    seconds: float
    # Resident, of all copies.
    peak_mib: float
    # What each printed.
    outputs: list[str]


def run(command: list[str], folders: list[Path], variables: dict[str, str]) -> Ran:
    """Runs a copy of `command` in each of `folders`, all at once."""
    watch = [sys.executable, "-S", str(Path(__file__).with_name("watch.py")), *command]
    running = []
    for folder in folders:
        with (folder / "said").open("w") as said:
            running.append(subprocess.Popen(watch, cwd=folder, env=os.environ | variables, stdout=said))
    if max(process.wait() for process in running):
        raise SystemExit(f"failed: {' '.join(command)}")
    seconds, peaks = zip(*(map(float, (folder / "watched").read_text().split()) for folder in folders))
    return Ran(max(seconds), sum(peaks), [(folder / "said").read_text() for folder in folders])


def kernel_rows(name: str, options: argparse.Namespace, work: Path) -> list[str]:
    kernel = KERNELS[name]
    given = kernel.given().astype(np.float32)
    commands = {"ours": ([options.kernels, "--job=."], 1)}
    for peer in kernel.peers:
        program = [options.native] if peer.name in NATIVE else [sys.executable, str(Path(__file__).with_name("python_peers.py"))]
        if peer.name != "fastnoise2" or options.fastnoise2:
            commands[peer.name] = ([*program, peer.name, "."], CORES if peer.one_thread else 1)
    folders = {side: [work / f"{name}-{side}-{copy}" for copy in range(copies)] for side, (_, copies) in commands.items()}
    for folder in (folder for own in folders.values() for folder in own):
        folder.mkdir()
        given.tofile(folder / "input")
        (folder / "job.json").write_text(json.dumps({"kernel": name, "repeats": 4, **kernel.job}))

    def speed(ran: Ran) -> float:
        return sum(kernel.per_cell * SIDE * SIDE / median(json.loads(said.splitlines()[-1])[1:]) / 1e6 for said in ran.outputs)

    def start_up(ran: Ran) -> float:
        """All but the timed work: starting, reading, compiling and writing."""
        seconds = json.loads(ran.outputs[0].splitlines()[-1])
        return max(0.0, ran.seconds - sum(seconds[1:]) - median(seconds[1:]))

    cold = {side: run(command, folders[side], COLD) for side, (command, _) in commands.items()}
    turns = range(KERNEL_TURNS * options.runs)
    rounds = [{side: run(command, folders[side], {}) for side, (command, _) in commands.items()} for _ in turns]
    results = {side: np.fromfile(own[0] / "result", np.float32).reshape(SIDE, SIDE) for side, own in folders.items()}
    rows = []
    for peer in (peer for peer in kernel.peers if peer.name in commands):
        compared, agrees = kernel.agree(given, results["ours"], results[peer.name])
        if not agrees:
            raise SystemExit(f"{name} and {peer.name} did not compute the same thing: {compared}")
        sides = ("ours", peer.name)
        speeds = [median(speed(ran[side]) for ran in rounds) for side in sides]
        ratios = [speed(ran["ours"]) / speed(ran[peer.name]) for ran in rounds]
        starts = [f"{start_up(cold[side]):.1f} / {median(start_up(ran[side]) for ran in rounds):.1f}" for side in sides]
        peaks = " and ".join(f"{max(ran[side].peak_mib for ran in rounds):.0f}" for side in sides)
        rows.append(
            f"| {name}, M {kernel.unit}/s | {speeds[0]:.4g} | `{peer.name}` {speeds[1]:.4g} "
            f"| {median(ratios):.2f}x | {min(ratios):.2f} to {max(ratios):.2f} "
            f"| {' and '.join(starts)} | {peaks} | {compared} |"
        )
    return rows


def stream_power_table(options: argparse.Namespace, work: Path) -> str:
    """Both raise a square of even rock until its rivers keep pace."""
    own, *theirs = folders = [Path(tempfile.mkdtemp(dir=work)) for _ in range(1 + CORES)]
    (own / "job.json").write_text(json.dumps(stream_power.JOB))
    peer, turns = [sys.executable, stream_power.__file__, "."], []
    for _ in range(options.runs):
        ours = median(json.loads(run([options.kernels, "--job=."], [own], {}).outputs[0])[1:])
        alone, steps = json.loads(run(peer, theirs[:1], {}).outputs[0])
        turns.append((ours, alone, max(json.loads(said)[0] for said in run(peer, theirs, {}).outputs) / CORES))
    heights = [np.fromfile(folder / "result", np.float32).reshape(stream_power.SIDE, -1) for folder in folders[:2]]
    our_fit, their_fit = fits = [stream_power.slope_against_area(height) for height in heights]
    if abs(our_fit[0] - their_fit[0]) > 0.03 or abs(our_fit[1] / their_fit[1] - 1) > 0.2:
        raise SystemExit(f"slope against area does not agree: {fits}")
    labels = "`stream_power`", f"fastscapelib, {steps} steps", f"The same, {CORES} copies"
    rows = [
        f"| {label} | {median(seconds):.2f} | {median(other / turn[0] for other, turn in zip(seconds, turns)):.1f}x "
        f"| {concavity:.3f} | {steepness:.4f} | {height.mean():.0f} |"
        for label, seconds, (concavity, steepness), height in zip(labels, zip(*turns), [*fits, their_fit], [*heights, heights[1]])
    ]
    return "\n".join(["| Solver | Seconds a landscape | Our speed | Concavity | Steepness | Mean height, m |", "|---|--:|--:|--:|--:|--:|", *rows])


def world_rows(size: int, options: argparse.Namespace, work: Path) -> list[str]:
    """Both make relief, erosion, rivers, climate, biomes and pictures, with their default outputs."""

    def once(command: list[str], worlds: int = 1, copies: int = 1, variables: dict[str, str] | None = None) -> Ran:
        folders = [Path(tempfile.mkdtemp(dir=work)) for _ in range(copies)]
        ran = run(command, folders, variables or {})
        assert all(any(folder.rglob("*.png")) for folder in folders), "a world has no picture"
        for folder in folders:
            shutil.rmtree(folder)
        return Ran(ran.seconds / (worlds * copies), ran.peak_mib, [])

    worldengine = [str(Path(sys.executable).with_name("worldengine")), "world", f"-x{size}", f"-y{size}"]
    landkiln = [options.landkiln, "generate", "--quiet", "--size", str(size), "--seed"]

    def ours(seed: int) -> dict[str, Ran]:
        if size == 512:
            seeds = f"{15 * seed}..{15 * seed + 14}"
            return {"`island`, 15 seeds in one process": once([*landkiln, seeds, "--layers", "map"], 15)}
        return {
            "`island`": once([*landkiln, str(seed)]),
            "`island`, with no shader cache": once([*landkiln, str(seed)], variables=COLD),
            "`continents`": once([*landkiln, str(seed), "continents"]),
        }

    peers = [("`worldengine`", 1), (f"`worldengine`, {CORES} copies", CORES)]
    sides: dict[str, list[Ran]] = {side: [] for side, _ in peers}
    ours(0)
    for seed in range(1, options.runs + 1):
        for peer_side, copies in peers:
            # A peer's run is long enough to average out a busy host, so ours is sampled on both sides of it.
            before = ours(seed)
            sides[peer_side].append(once([*worldengine, f"-s{seed}"], copies=copies))
            for side, ran in [*before.items(), *ours(seed).items()]:
                sides.setdefault(side, []).append(ran)
    seconds = {side: mean(ran.seconds for ran in runs) for side, runs in sides.items()}
    alone, peer, *_ = seconds.values()
    return [
        f"| {size} | {side} | {seconds[side]:.1f} "
        f"({min(ran.seconds for ran in runs):.1f} to {max(ran.seconds for ran in runs):.1f}) | {alone / seconds[side]:.1f}x "
        f"| {peer / seconds[side]:.1f}x | {max(ran.peak_mib for ran in runs):.0f} |"
        for side, runs in sides.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    every = [*KERNELS, "stream-power", "world", "preview"]
    parser.add_argument("names", nargs="*", help=f"of {', '.join(every)}; all if none")
    parser.add_argument("--runs", type=int, default=3, help="seeds for a world; a kernel takes three turns for each")
    for program in ("landkiln", "kernels", "native"):
        parser.add_argument(f"--{program}", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--fastnoise2", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.names) - set(every):
        parser.error(f"nothing is named {unknown.pop()}")
    names = options.names or every
    adapters = subprocess.run([options.landkiln, "adapters"], check=True, capture_output=True, text=True).stdout
    print(f"{CORES} cores; medians of {KERNEL_TURNS * options.runs} turns for a kernel, and means of {options.runs} seeds for a world.")
    print(f"Adapters, of which the first is used:\n{adapters}")
    with tempfile.TemporaryDirectory() as scratch:
        print("| Kernel | Ours | Peer | Ratio | Range | Start-up s, cold / warm | Peak MiB | Agreement |")
        print("|---|--:|--:|--:|---|---|---|---|")
        for name in (name for name in KERNELS if name in names):
            print("\n".join(kernel_rows(name, options, Path(scratch))), flush=True)
        if "stream-power" in names:
            print(f"\n{stream_power_table(options, Path(scratch))}", flush=True)
        print("\n| Side | Program | Seconds a world | Against one | Against a copy a core | Peak MiB |")
        print("|--:|---|--:|--:|--:|--:|")
        for size in (size for name, size in (("world", 1024), ("preview", 512)) if name in names):
            print("\n".join(world_rows(size, options, Path(scratch))), flush=True)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""What a Minecraft save of 4096x4096 blocks costs. Prints a Markdown table, and fails if one takes over 1 GiB. Linux only.

    cargo build --release && benches/minecraft_save.py [--cells 4096] [RECIPE ...]

Only the export is measured, from start to exit.
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

LANDKILN = os.environ.get("LANDKILN", str(Path(__file__).resolve().parents[1] / "target/release/landkiln"))
BLOCKS = 4096
MAX_MIB = 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipes", nargs="*", default=["island", "level"])
    parser.add_argument("--cells", default="1024", help="the side of the baked world")
    arguments = parser.parse_args()
    print("| World | Seconds | Cores kept busy | Peak memory, MiB | Save, MiB |\n|---|--:|--:|--:|--:|")
    for recipe in arguments.recipes:
        with tempfile.TemporaryDirectory() as scratch:
            world, save = Path(scratch, "world"), Path(scratch, "save")
            subprocess.run(
                [LANDKILN, "generate", recipe, "--size", arguments.cells, "--quiet", "-o", world], check=True
            )
            command = [LANDKILN, "export", str(world), "--to", "minecraft-world", "--size", str(BLOCKS), "--quiet"]
            started = time.monotonic()
            export = subprocess.Popen([*command, "-o", str(save)], stdout=subprocess.DEVNULL)
            _, status, used = os.wait4(export.pid, 0)
            seconds, peak_mib = time.monotonic() - started, used.ru_maxrss / 1024
            disk_mib = sum(path.stat().st_size for path in save.glob("region/*")) / 2**20
            busy = (used.ru_utime + used.ru_stime) / seconds
            print(f"| `{recipe}` | {seconds:.1f} | {busy:.2f} | {peak_mib:.0f} | {disk_mib:.0f} |")
            assert status == 0 and peak_mib <= MAX_MIB


if __name__ == "__main__":
    main()

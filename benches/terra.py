#!/usr/bin/env python3
"""The time of `terra` against `continents`, both at 2048x1024 with their default layers.

    cargo build --release && benches/terra.py
"""

import statistics
import tempfile
from pathlib import Path

from landforms import SEEDS, bake

with tempfile.TemporaryDirectory() as scratch:
    flags = [["--seed", str(seed), "--size", "2048x1024"] for seed in (0, *SEEDS)]
    # The first turn fills the driver's shader cache.
    turns = [[bake(Path(scratch), recipe, own) for recipe in ("terra", "continents")] for own in flags][1:]
ratios = [terra / continents for terra, continents in turns]
seconds = statistics.median(terra for terra, _ in turns)
print(f"`terra` takes {seconds:.1f} s, {statistics.median(ratios):.1f}x `continents` ({min(ratios):.1f} to {max(ratios):.1f})")

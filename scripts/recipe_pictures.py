#!/usr/bin/env python3
"""Makes the small picture of each built-in that the editor offers it by. It needs Pillow."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[1]
PICTURES = ROOT / "assets/viewer/editor/pictures"
LANDKILN = os.environ.get("LANDKILN", str(ROOT / "scripts/run"))
SIZE = (270, 180)
# These are another world at any size but their own.
LATTICES = ["four-equations", "ising-map", "dungeon"]
SPACE = (9, 11, 18)


def picture(name: str, world: Path) -> Image.Image:
    """The world that choosing it gives: a planet as a globe, and any other as a map."""
    layer = "globe" if name.startswith("planet") or name == "terra" else "map"
    size = [] if name in LATTICES else ["--size", "512"]
    subprocess.run([LANDKILN, "generate", name, *size, "--layers", layer, "--quiet", "-o", str(world)], check=True)
    baked = Image.open(world / f"{layer}.png").convert("RGBA")
    flat = Image.alpha_composite(Image.new("RGBA", baked.size, SPACE), baked).convert("RGB")
    if layer == "globe":
        return ImageOps.pad(flat, SIZE, Image.Resampling.LANCZOS, tuple(flat.tobytes()[:3]))
    return ImageOps.fit(flat, SIZE, Image.Resampling.LANCZOS)


def main() -> None:
    recipes = sorted(path.stem for path in (ROOT / "assets/recipes").glob("*.toml"))
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as work:
        for name in sys.argv[1:] or [name for name in recipes if name not in ("erosion", "carve")]:
            picture(name, Path(work) / name).save(PICTURES / f"{name}.jpg", quality=74, optimize=True)


if __name__ == "__main__":
    main()

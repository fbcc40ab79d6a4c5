"""Where the command and the recipes are, and how pictures are laid out and saved."""

import os
import re
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PICTURES = ROOT / "assets/pictures"
LANDKILN = os.environ.get("LANDKILN", str(ROOT / "scripts/run"))


def recipes_in(page: str) -> list[str]:
    """The TOML blocks of a page of the docs."""
    return re.findall(r"```toml\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.DOTALL)


def sheet(name: str, pictures: list[Image.Image], columns: int) -> None:
    width, height = pictures[0].size
    whole = Image.new("RGB", (columns * width, len(pictures) // columns * height))
    for index, picture in enumerate(pictures):
        whole.paste(picture, (index % columns * width, index // columns * height))
    whole.save(PICTURES / f"{name}.jpg", quality=86, subsampling=0, optimize=True)

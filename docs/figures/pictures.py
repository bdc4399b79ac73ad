"""Saves pictures for the manual, as small files."""

import io
from importlib.resources import files
from pathlib import Path

from PIL import Image

import csfem

DOCS = Path(__file__).parents[1]
IMAGES = DOCS / "images"


def example(name: str) -> csfem.Model:
    return csfem.load_model(str(files("csfem.examples") / f"{name}.toml"))


def save(name: str, *pngs: bytes, width: int | None = None) -> None:
    """Save these pictures, one below the other. A palette makes the file a quarter as large."""
    parts = [Image.open(io.BytesIO(png)).convert("RGB") for png in pngs]
    size = max(part.width for part in parts), sum(part.height for part in parts)
    picture, top = Image.new("RGB", size, "white"), 0
    for part in parts:
        picture.paste(part, (0, top))
        top += part.height
    if width:
        picture = picture.resize((width, round(width * size[1] / size[0])), Image.LANCZOS)
    small = picture.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    small.save(IMAGES / f"{name}.png", optimize=True)

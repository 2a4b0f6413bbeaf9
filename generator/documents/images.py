"""A teacher's own image files."""

import re
from pathlib import Path

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.documents.blocks import Image

VECTOR_SUFFIXES = (".pdf", ".svg")
_WIDEST_MM, _TALLEST_MM, _USUAL_MM = 150.0, 80.0, 90.0


def image_block(path: Path, description: str = "", width: str = "") -> Image:
    """Check and size an image. Without a `width` such as "60mm", a photo is fitted into 90 by 80 mm."""
    if not path.is_file():
        neighbours = (file.name for file in path.parent.glob("*" + path.suffix))
        raise InputError("documents.no_image", path=path, hint=suggest(path.name, neighbours))
    width_mm = _USUAL_MM
    if path.suffix.lower() not in VECTOR_SUFFIXES:
        from PIL import Image as Raster

        try:
            with Raster.open(path) as raster:
                raster.load()
                width_mm = min(width_mm, _TALLEST_MM * raster.width / raster.height)
        except (OSError, Raster.DecompressionBombError):
            raise InputError("documents.not_an_image", path=path) from None
    if wanted := re.fullmatch(r"(\d+(?:\.\d+)?) ?(mm|cm)", width):
        width_mm = min(float(wanted[1]) * (10 if wanted[2] == "cm" else 1), _WIDEST_MM)
    return Image(path, width_mm, description)

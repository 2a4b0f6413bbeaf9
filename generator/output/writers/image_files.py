"""A teacher's image, converted to a format that the reader of a source takes."""

import io
import struct
from pathlib import Path

import typst

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.images import VECTOR_SUFFIXES
from varisheet.generator.output.writers.embedded_typst import TIGHT_PAGE, compile_typst

_PIXELS_PER_INCH = 200
_ORIENTATION = 0x0112


def image_file(path: Path, suffixes: tuple[str, ...]) -> tuple[bytes, str]:
    """Convert an image to one of `suffixes`, or else to PNG. Returns the contents and their suffix."""
    suffix = path.suffix.lower()
    try:
        if suffix not in VECTOR_SUFFIXES:
            return _raster(path, ".jpg" in suffixes)
        source = f'{TIGHT_PAGE}#image("image{suffix}", width: 150mm)'
        assets = {f"image{suffix}": path.read_bytes()}
        if ".pdf" in suffixes:
            return compile_typst(source, assets), ".pdf"
        return compile_typst(source, assets, format="png", ppi=_PIXELS_PER_INCH), ".png"
    except (OSError, typst.TypstError) as error:
        raise InputError("output.unreadable_image", path=path, cause=str(error)) from None


def aspect_ratio(path: Path) -> float:
    """Return the width over the height."""
    width, height = struct.unpack(">II", image_file(path, ())[0][16:24])
    return width / height


def _raster(path: Path, may_be_jpeg: bool) -> tuple[bytes, str]:
    from PIL import Image, ImageOps

    with Image.open(path) as image:
        is_photo = may_be_jpeg and image.format in ("JPEG", "MPO")
        if is_photo and image.mode in ("L", "RGB") and image.getexif().get(_ORIENTATION, 1) == 1:
            return path.read_bytes(), ".jpg"
        # LaTeX ignores the orientation that a phone notes in its photos.
        upright = ImageOps.exif_transpose(image) or image
        saved = io.BytesIO()
        if is_photo:
            upright.convert("RGB").save(saved, "JPEG", quality=92)
        else:
            upright.convert("RGBA" if upright.has_transparency_data else "RGB").save(saved, "PNG")
        return saved.getvalue(), ".jpg" if is_photo else ".png"

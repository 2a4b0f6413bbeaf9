"""Finding the answer boxes on a sheet's pages, from what is drawn there.

Going by the drawing serves both engines, teachers' own templates, and a sheet that was printed to PDF.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from ctypes import c_float
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

# In points. The least sizes allow for a page that was shrunk in printing.
_BOX_WIDTHS, _BOX_HEIGHTS = (30, 520), (8, 120)
_THIN, _SAME_PLACE = 2.5, 3
_MOST_NESTING = 8


class Rect(NamedTuple):
    """In points, from the bottom left of the page."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def holds_centre_of(self, other: "Rect") -> bool:
        x, y = (other.left + other.right) / 2, (other.bottom + other.top) / 2
        return self.left < x < self.right and self.bottom < y < self.top

    def overlap(self, other: "Rect") -> float:
        """Measure the area that the two share."""
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.top, other.top) - max(self.bottom, other.bottom)
        return max(across, 0) * max(down, 0)


class Box(NamedTuple):
    page: int
    rect: Rect


class DrawnPage:
    """The text of a page, and the extent of each of its lines, shapes and images."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self.size, self.text = Rect(*page.get_mediabox()), page.get_textpage()
        self.paths: list[Rect] = []
        self.images: list[Rect] = []
        count = raw.FPDFPage_CountObjects(page)
        self._add(map(partial(raw.FPDFPage_GetObject, page.raw), range(count)), pdfium.PdfMatrix(), 0)

    def places_of(self, word: str) -> Iterator[Rect]:
        """Yield where the first letter stands, each time that the page has this word."""
        search = self.text.search(word, match_case=True, match_whole_word=True)
        while found := search.get_next():
            yield Rect(*self.text.get_charbox(found[0]))

    def frames(self) -> list[Rect]:
        """List what could be a box: a shape of that size, or two like rules, which is how LaTeX draws one."""
        wide = [path for path in self.paths if _BOX_WIDTHS[0] <= path.width <= _BOX_WIDTHS[1]]
        rules = defaultdict(list)
        for rule in sorted((path for path in wide if path.height <= _THIN), key=lambda path: -path.top):
            rules[round(rule.left), round(rule.right)].append(rule)
        pairs = (pair for alike in rules.values() for pair in pairwise(alike))
        framed = [upper._replace(bottom=lower.bottom) for upper, lower in pairs]
        return [one for one in wide + framed if _BOX_HEIGHTS[0] <= one.height <= _BOX_HEIGHTS[1]]

    def _add(self, objects: Iterator[Any], matrix: pdfium.PdfMatrix, depth: int) -> None:
        edges = [c_float() for _ in range(4)]
        kinds = {raw.FPDF_PAGEOBJ_PATH: self.paths, raw.FPDF_PAGEOBJ_IMAGE: self.images}
        for drawn in objects:
            kind = raw.FPDFPageObj_GetType(drawn)
            if kind in kinds and raw.FPDFPageObj_GetBounds(drawn, *edges):
                rect = [edge.value for edge in edges]
                kinds[kind].append(Rect(*(matrix.on_rect(*rect) if depth else rect)))
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _MOST_NESTING:
                raw.FPDFPageObj_GetMatrix(drawn, own := raw.FS_MATRIX())
                inner = map(
                    partial(raw.FPDFFormObj_GetObject, drawn), range(raw.FPDFFormObj_CountObjects(drawn))
                )
                self._add(inner, pdfium.PdfMatrix.from_raw(own).multiply(matrix), depth + 1)


def find_boxes(pages: list[DrawnPage], labels: Collection[str]) -> dict[str, Box]:
    """Find the box of each label that has one.

    A figure may have a length `2a` beside a rectangle. But the true boxes are all alike, and each lies the
    same way from its label, so the arrangement that serves the most labels is taken.
    """
    arrangements: list[tuple[tuple[float, ...], dict[str, tuple[float, Box]]]] = []
    for number, page in enumerate(pages):
        frames = page.frames()
        for label in labels if frames else ():
            for place in page.places_of(label):
                for frame in frames:
                    drop = _drop(place, frame)
                    if drop is None:
                        continue
                    shape = frame.width, frame.height, frame.left, place.left
                    alike = next((found for known, found in arrangements if _is_same(known, shape)), None)
                    if alike is None:
                        arrangements.append((shape, alike := {}))
                    alike[label] = min(alike.get(label, candidate := (drop, Box(number, frame))), candidate)
    best = max((_one_label_each(found) for _, found in arrangements), key=_merit, default={})
    return {label: best[label][1] for label in labels if label in best}


def _drop(label: Rect, frame: Rect) -> float | None:
    """Measure how far below its label a box starts. None if it is neither to its right nor just under it."""
    middle = (label.bottom + label.top) / 2
    if frame.bottom < middle < frame.top:
        return 0 if frame.left > label.right else None
    return middle - frame.top if 0 <= middle - frame.top < _BOX_HEIGHTS[1] / 2 else None


def _is_same(shape: tuple[float, ...], other: tuple[float, ...]) -> bool:
    return all(abs(one - two) <= _SAME_PLACE for one, two in zip(shape, other, strict=True))


def _one_label_each(found: dict[str, tuple[float, Box]]) -> dict[str, tuple[float, Box]]:
    """Leave a box that several labels claim to the nearest of them."""
    nearest = {
        box: label for label, (_, box) in sorted(found.items(), key=lambda item: item[1], reverse=True)
    }
    return {label: found[label] for label in nearest.values()}


def _merit(found: dict[str, tuple[float, Box]]) -> tuple[int, float]:
    return len(found), -sum(drop for drop, _ in found.values())

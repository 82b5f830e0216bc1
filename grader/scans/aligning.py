"""A scan -> the page in its own coordinates, in which its boxes are known."""

import numpy as np
from PIL import Image

from grader.paper.layout import Layout
from grader.scans.matching import Pairs, Placement, pairs_by_marks, pairs_by_stamp
from grader.scans.stamps import Stamp

PIXELS_PER_MM = 200 / 25.4

# Points that spread less than this across their line, in mm, cannot tell a stretch from noise.
_LEAST_SPREAD = 15
_LEAST_FOR_PERSPECTIVE = 6


def straighten(image: Image.Image, stamp: Stamp | None, layout: Layout) -> Image.Image:
    """The upright page at 200 dpi. `stamp` must be from this same image."""
    source = image.convert("L" if image.mode in ("1", "L") else "RGB")
    found = pairs_by_stamp(source, stamp, layout) if stamp else pairs_by_marks(source, layout)
    pairs = found or _whole_page(source, layout)
    # Sampling a much finer image would drop thin pen strokes, so it is averaged first.
    reduction = max(1, int(abs(Placement.through(pairs).factor) / PIXELS_PER_MM + 0.1))
    return source.reduce(reduction).transform(
        (round(layout.width * PIXELS_PER_MM), round(layout.height * PIXELS_PER_MM)),
        Image.Transform.PERSPECTIVE,
        _coefficients([(page * PIXELS_PER_MM, spot / reduction) for page, spot in pairs]),
        Image.Resampling.BICUBIC,
        fillcolor="white",
    )


def _whole_page(image: Image.Image, layout: Layout) -> Pairs:
    """With nothing to go by, all of the image is fitted in, and turned if it lies on its side."""
    scale = max(min(image.size) / layout.width, max(image.size) / layout.height)
    factor = scale * (1j if image.width > image.height else 1)
    middle, centre = complex(layout.width, layout.height) / 2, complex(*image.size) / 2
    return [(middle, centre), (middle + 1, centre + factor)]


def _coefficients(pairs: Pairs) -> list[float]:
    """a to h of (x, y) -> (ax + by + c, dx + ey + f) / (gx + hy + 1), as far as pairs tell."""
    page, image = np.array(pairs).T
    arms = page - page.mean()
    spread = np.linalg.svd([arms.real, arms.imag], compute_uv=False)[-1] / np.sqrt(len(pairs))
    if spread < _LEAST_SPREAD * PIXELS_PER_MM:
        factor, shift = Placement.through(pairs)
        return [factor.real, -factor.imag, shift.real, factor.imag, factor.real, shift.imag, 0, 0]
    rows = []
    for x, y, u, v in zip(page.real, page.imag, image.real, image.imag, strict=True):
        rows += [[x, y, 1, 0, 0, 0, -u * x, -u * y, u], [0, 0, 0, x, y, 1, -v * x, -v * y, v]]
    system, unknowns = np.array(rows), 8 if len(pairs) >= _LEAST_FOR_PERSPECTIVE else 6
    solved = np.linalg.lstsq(system[:, :unknowns], system[:, 8])[0]
    return [*map(float, solved), 0, 0][:8]

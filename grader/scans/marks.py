"""Spots in a scan that look like the black squares at a page's edges. Points are x + iy."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Points = NDArray[np.complex128]

_SIDE = 12  # the image is reduced until a mark is so many pixels wide
# Half widths, in those pixels. A mark fills the core however it is turned, and even one that is a
# third larger than expected stays inside the ring.
_CORE, _RING_INSIDE, _RING_OUTSIDE = 3, 9, 12
_LEAST_CONTRAST = 0.3
_MOST_SPOTS = 24
_MOST_PIXELS = 2_000_000  # as many as five pages have; a sliver of an image would be blown up


def find_spots(image: Image.Image, side: float) -> Points:
    """The centres of dark spots of about `side` pixels on clear paper, the clearest first."""
    size = [max(1, round(length * _SIDE / side)) for length in image.size]
    if size[0] * size[1] > _MOST_PIXELS:
        return np.array([], dtype=np.complex128)
    small = image.convert("L").resize((size[0], size[1]), Image.Resampling.BOX)
    light = np.pad(np.asarray(small, dtype=np.float64), _RING_OUTSIDE, mode="edge")
    contrast, spots = _contrast(light), []
    for _ in range(_MOST_SPOTS):
        y, x = map(int, np.unravel_index(contrast.argmax(), contrast.shape))
        if contrast[y, x] < _LEAST_CONTRAST:
            break
        contrast[max(0, y - _SIDE) : y + _SIDE, max(0, x - _SIDE) : x + _SIDE] = 0
        centre = _centre(light, x, y)
        # The centre of a mark that the scanner's frame has cut would be off.
        if (
            min(centre.real, centre.imag, size[0] - centre.real, size[1] - centre.imag)
            > 0.6 * _SIDE
        ):
            across, down = image.width / size[0], image.height / size[1]
            spots.append(complex(centre.real * across, centre.imag * down))
    return np.array(spots, dtype=np.complex128)


def _contrast(light: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each pixel: how much darker its core is than the darkest side of the ring around it."""
    sums = np.pad(light.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    height, width = (length - 2 * _RING_OUTSIDE for length in light.shape)

    def mean(left: int, right: int, top: int, bottom: int) -> NDArray[np.float64]:
        def at(x: int, y: int) -> NDArray[np.float64]:
            return sums[_RING_OUTSIDE + y :, _RING_OUTSIDE + x :][:height, :width]

        total = (
            at(right + 1, bottom + 1) - at(left, bottom + 1) - at(right + 1, top) + at(left, top)
        )
        return total / ((right - left + 1) * (bottom - top + 1))

    across = -_RING_OUTSIDE, _RING_OUTSIDE
    strips = (-_RING_OUTSIDE, -_RING_INSIDE), (_RING_INSIDE, _RING_OUTSIDE)
    ring = np.array([[mean(*strip, *across), mean(*across, *strip)] for strip in strips])
    darkest, paper = ring.min(axis=(0, 1)), np.maximum(ring.max(axis=(0, 1)), 64)
    return np.asarray((darkest - mean(-_CORE, _CORE, -_CORE, _CORE)) / paper)


def _centre(light: NDArray[np.float64], x: int, y: int) -> complex:
    """The centroid of what is nearer to the spot's own black than to the paper."""
    span = 2 * _RING_OUTSIDE + 1
    window = light[y : y + span, x : x + span][2:-2, 2:-2]
    black, white = window.min(), np.percentile(window, 80)
    weights = np.clip(1.5 - 2 * (window - black) / max(white - black, 1), 0, 1)
    rows, columns = np.indices(window.shape) - len(window) // 2
    offset = complex(((columns + 1j * rows) * weights).sum() / weights.sum())
    return complex(x + 0.5, y + 0.5) + offset

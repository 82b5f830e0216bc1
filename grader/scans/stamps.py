"""Which page of which sheet a scan shows, by its QR code."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import zxingcpp
from PIL import Image, ImageFilter, ImageOps

from grader.paper.codes import Payload, read_payload
from grader.paper.layout import Point
from grader.paper.qr import MASKS, qr_modules

# The lengths of the page's longer side at which to try again, about 200, 300 and 150 dpi.
_SIDES = (2340, 3500, 1750)
_CORNER = 0.3  # of the longer side
_QR: Any = zxingcpp.BarcodeFormat.QRCode  # the type that is asked for differs between releases
_BINARIZERS = (zxingcpp.Binarizer.LocalAverage, zxingcpp.Binarizer.FixedThreshold)


@dataclass(frozen=True)
class Stamp:
    code: str
    page: int  # from 1
    pages: int
    edition: int
    corners: tuple[Point, ...]  # of the QR code in the image, clockwise from its own top left


def identify(image: Image.Image) -> Stamp | None:
    """None also if the image shows two pages, since filing it as one would lose the other."""
    for attempt, scale, origin in _attempts(image.convert("L")):
        for binarizer in _BINARIZERS:
            if stamps := list(_stamps(attempt, binarizer, scale, origin)):
                return stamps[0] if len({(s.code, s.page) for s in stamps}) == 1 else None
    return None


def _attempts(grey: Image.Image) -> Iterator[tuple[Image.Image, float, tuple[int, int]]]:
    """The page as it is, then cleaned, and then its corners alone, with more effort."""
    yield grey, 1, (0, 0)
    longest = max(grey.size)
    yield _cleaned(grey, _SIDES[0] / longest, 0.8), _SIDES[0] / longest, (0, 0)
    width, height = (min(side, max(1, round(_CORNER * longest))) for side in grey.size)
    for side in _SIDES:
        for left in grey.width - width, 0:
            for top in 0, grey.height - height:
                corner = grey.crop((left, top, left + width, top + height))
                for source, blur in (corner, 0), (corner, 1.2), (_despeckled(corner), 0.6):
                    yield _cleaned(source, side / longest, blur), side / longest, (left, top)


def _despeckled(image: Image.Image) -> Image.Image:
    return image.filter(ImageFilter.MedianFilter(3))


def _cleaned(image: Image.Image, scale: float, blur: float) -> Image.Image:
    size = max(1, round(image.width * scale)), max(1, round(image.height * scale))
    smooth = image.resize(size, Image.Resampling.BICUBIC).filter(ImageFilter.GaussianBlur(blur))
    return ImageOps.autocontrast(smooth, cutoff=0.2)


def _stamps(image: Image.Image, binarizer: Any, scale: float, origin: Point) -> Iterator[Stamp]:
    for result in zxingcpp.read_barcodes(image, formats=_QR, binarizer=binarizer):
        payload, place = read_payload(result.text), result.position
        points = place.top_left, place.top_right, place.bottom_right, place.bottom_left
        corners: list[Point] = [(point.x, point.y) for point in points]
        if payload and not _is_mirrored(image, corners, payload):
            placed = ((origin[0] + x / scale, origin[1] + y / scale) for x, y in corners)
            yield Stamp(*payload, corners=tuple(placed))


def _is_mirrored(image: Image.Image, corners: list[Point], payload: Payload) -> bool:
    """Then it is the code of the page's back, showing through. ZXing reads it and does not say."""
    printed = np.array([qr_modules(payload, mask) for mask in MASKS], dtype=np.float64) - 0.5
    quad = [value for n in (0, 3, 2, 1) for value in corners[n]]
    side = 4 * printed.shape[1]
    square = image.transform((side, side), Image.Transform.QUAD, quad).reduce(4)
    ink = np.asarray(square).mean() - np.asarray(square)
    return bool((printed * ink.T).sum(axis=(1, 2)).max() > (printed * ink).sum(axis=(1, 2)).max())

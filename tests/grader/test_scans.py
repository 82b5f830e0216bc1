"""Our own pages, written on, degraded and read back."""

from functools import cache

import numpy as np
import pytest
import segno
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from grader.scans.aligning import straighten
from grader.scans.stamps import identify
from tests.grader.papers import CODE, printed, rasterised, scanned

pytestmark = pytest.mark.usefixtures("pdf_tools")

PAGE = 2
PER_MM = 200 / 25.4
MARGIN = 2.5
SCANNERS = {
    "upside down": (150, {"turn": 180}),
    "sideways": (200, {"turn": 91}),
    "skewed": (150, {"turn": -5, "lid": 0}),
    "noisy": (150, {"turn": 272, "noise": 25, "blur": 0.6}),
    "compressed": (150, {"turn": 1.5, "jpeg": 20}),
    "one bit": (150, {"turn": 183, "noise": 15, "bits": 1}),
    "shrunk": (150, {"scale": 0.9, "turn": 2}),
    "stretched": (300, {"stretch": 0.98}),
}


def cut_out(page, box, margin=MARGIN):
    (left, top), _, (right, bottom), _ = box.corners
    edges = left - margin, top - margin, right + margin, bottom + margin
    return page.crop([round(edge * PER_MM) for edge in edges])


def boxes(paper="a4", page=PAGE):
    return [box for box in printed(paper).layout.answers if box.page == page]


def dot_in(box, number):
    """From the box's corner, in mm. Each box has it at another place, clear of the print."""
    return box.width - 4 - 3 * number, min(box.height / 2, 4)


@cache
def written_on(dpi, paper="a4", page=PAGE):
    image = rasterised(printed(paper).pdf, page, dpi)
    for number, box in enumerate(boxes(paper, page)):
        x, y = dot_in(box, number)
        blot(image, dpi, box.x + x, box.y + y, 1.2)
    for y in 108.5, 188.5:
        blot(image, dpi, 12, y, 3)  # punched holes
    return image


def blot(image, dpi, x, y, radius, fill=0):
    ImageDraw.Draw(image).circle((x * dpi / 25.4, y * dpi / 25.4), radius * dpi / 25.4, fill)


def worst_miss(page, expected):
    """How far from its place any box's dot is in its crop, in mm."""
    misses = []
    for number, box in enumerate(expected):
        solid = cut_out(page, box).convert("L").filter(ImageFilter.BoxBlur(5))
        rows, columns = np.nonzero(np.asarray(solid) < 70)
        found = np.array([columns.mean(), rows.mean()]) / PER_MM - MARGIN
        misses.append(np.hypot(*(found - dot_in(box, number))))
    return np.max(misses)


@pytest.mark.parametrize("scanner", SCANNERS)
def test_a_degraded_page_is_identified_and_cut_up(scanner):
    dpi, faults = SCANNERS[scanner]
    scan, layout = scanned(written_on(dpi), **faults), printed().layout
    stamp = identify(scan)
    assert (stamp.code, stamp.page, stamp.pages, stamp.edition) == (CODE, PAGE, layout.pages, 3)
    assert worst_miss(straighten(scan, stamp, layout), boxes()) < 0.5


def test_a_letter_page_with_formulas_in_colour():
    layout = printed("letter").layout
    (page, *_) = layout.problem_pages[1]
    scan = ImageOps.colorize(scanned(written_on(150, "letter", page), turn=178), "navy", "ivory")
    straight = straighten(scan, identify(scan), layout)
    assert (straight.mode, straight.size) == ("RGB", (1700, 2200))
    assert worst_miss(straight, boxes("letter", page)) < 0.5


def test_a_crop_shows_the_printed_box_inside_its_margin():
    scan = written_on(200)
    page = straighten(scan, identify(scan), printed().layout)
    for box in boxes()[1:]:
        ink = np.asarray(cut_out(page, box, margin=0.7)) < 160
        rows, columns = np.nonzero(ink)
        edges = np.array([columns.min(), rows.min(), columns.max(), rows.max()]) / PER_MM - 0.7
        assert edges == pytest.approx([0, 0, box.width, box.height], abs=0.4)


def test_a_photograph_from_a_slant():
    page = ImageOps.expand(written_on(200), 120, fill=90)
    slant = (1, 0.01, 0, 0, 1.02, 0, 4e-6, 1.5e-5)
    photo = page.transform(page.size, Image.Transform.PERSPECTIVE, slant, Image.Resampling.BILINEAR)
    assert worst_miss(straighten(photo, identify(photo), printed().layout), boxes()) < 0.5


@pytest.mark.parametrize("turn", [2, 177, 268])
def test_without_its_qr_code_a_page_is_aligned_by_the_marks(turn):
    page = written_on(150).copy()
    blot(page, 150, 195, 10, 26, fill=255)  # the corner is torn off
    scan = scanned(page, turn=turn, scale=0.95, noise=10)
    assert identify(scan) is None
    assert worst_miss(straighten(scan, None, printed().layout), boxes()) < 0.5


def test_without_marks_the_qr_code_turns_the_page():
    page, layout = written_on(200).copy(), printed().layout
    for x, y in layout.marks:
        blot(page, 200, x, y, 4, fill=255)
    scan = scanned(page, turn=180)
    assert worst_miss(straighten(scan, identify(scan), layout), boxes()[:3]) < 2


def test_a_pen_stroke_through_the_qr_code_does_no_harm():
    page = written_on(200).copy()
    ImageDraw.Draw(page).line([n * PER_MM for n in (170, 17, 194, 24)], fill=0, width=4)
    assert identify(page).page == PAGE


def test_a_foreign_page_is_fitted_in_whole():
    page = Image.new("L", (850, 1100), 128)
    page.paste(Image.fromarray(255 - 255 * np.array(segno.make_qr("X").matrix, np.uint8)), (9, 9))
    assert identify(page) is None
    fitted = straighten(page, None, printed().layout)
    # 210 mm of width make a Letter page 271.8 mm high.
    _, top, right, bottom = ImageOps.invert(fitted).getbbox()
    assert (right / PER_MM, (bottom - top) / PER_MM) == pytest.approx((210, 271.8), abs=0.5)


def test_the_back_showing_through_is_not_taken_for_the_page():
    back = ImageOps.mirror(rasterised(printed().pdf, 1, 150)).point(lambda level: 150 + level * 0.4)
    assert identify(back) is None
    assert identify(Image.fromarray(np.minimum(back, written_on(150)))).page == PAGE


def test_two_pages_in_one_image_are_left_to_a_person():
    pages = [rasterised(printed().pdf, page, 150) for page in (1, 2)]
    assert identify(Image.fromarray(np.hstack(pages))) is None


@pytest.mark.parametrize("size", [(3000, 2), (1, 40)])
def test_a_sliver_of_an_image_is_a_page_like_any_other(size):
    image = Image.new("L", size)
    assert identify(image) is None
    assert straighten(image, None, printed().layout).size == (1654, 2339)

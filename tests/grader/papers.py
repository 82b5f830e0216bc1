"""A printed sheet that several tests share, and a scanner to put it through."""

import io
from decimal import Decimal
from functools import cache

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter

from grader.paper.printing import print_sheet
from grader.paper.sheet import Cover, Sheet
from tests.templates import pdf_text, variant_of

CODE = "K7QM-4XP3"
SEED = 987654321
COVER = Cover("Statics <I> & II", "Final exam", "1 July", 90, "A calculator", "Use a pen.")


def exam_sheet(**fields):
    """Choices, numbers and diagrams are in the first problem, and formulas in the second."""
    variants = [variant_of("gerber-beam", SEED), variant_of("rigid-lever", SEED)]
    return Sheet(CODE, variants, working_points=[Decimal("2.5"), Decimal(0)], edition=3, **fields)


@cache
def printed(paper="a4"):
    return print_sheet(exam_sheet(group="B"), COVER, paper)


def page_texts(pdf):
    return [" ".join(page.split()) for page in pdf_text(pdf).split("\f")[:-1]]


def rasterised(pdf, page, dpi):
    with pypdfium2.PdfDocument(pdf) as document:
        return document[page - 1].render(scale=dpi / 72, grayscale=True).to_pil().convert("L")


def scanned(image, turn=0, scale=1, stretch=1, noise=0, blur=0, jpeg=0, bits=8, lid=255):
    """A skewed page keeps the scanner's frame, and so loses its corners."""
    if (scale, stretch) != (1, 1):
        size = round(image.width * scale), round(image.height * scale * stretch)
        small, image = image.resize(size), Image.new("L", image.size, 255)
        image.paste(small, ((image.width - size[0]) // 2, (image.height - size[1]) // 3))
    quarters = round(turn / 90) * 90
    image = image.rotate(turn - quarters, Image.Resampling.BILINEAR, fillcolor=lid)
    image = image.rotate(quarters, expand=True).filter(ImageFilter.GaussianBlur(blur))
    if noise:
        grain = np.random.default_rng(1).normal(0, noise, image.size[::-1])
        levels = 30 + 0.8 * np.asarray(image) + grain
        image = Image.fromarray(levels.clip(0, 255).astype(np.uint8))
    if jpeg:
        image = Image.open(io.BytesIO(saved(image, "JPEG", quality=jpeg)))
    if bits == 1:
        image = image.convert("1", dither=Image.Dither.NONE)
    return image


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()

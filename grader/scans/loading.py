"""A scanner's file -> its pages, as grey or RGB images of a bounded size."""

import struct
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pypdfium2 as pdfium
from PIL import Image, ImageOps, UnidentifiedImageError

from engine.errors import InvalidError, LimitError

MAX_BYTES = 2048 * 1_048_576
MAX_PAGES = 10_000
MAX_PIXELS = 50_000_000  # A4 at 600 dpi has 35 million
LONGEST_SIDE = 3600  # in pixels; A4 at 300 dpi has 3508

# Some programs make a PDF page of one point to the pixel, so its stated size says nothing.
_PDF_SIDE = 2924  # A4 at 250 dpi
_FORMATS = ["PNG", "JPEG", "TIFF"]
# Pillow's readers pass on whatever a damaged file makes them run into.
_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, TypeError, LookupError, struct.error)
# PDFium must not be called from two threads at once, even for different documents.
_pdfium_lock = threading.Lock()


def page_count(path: Path) -> int:
    if _is_pdf(path):
        with _pdf(path) as document:
            count = len(document)
    else:
        with _picture(path) as picture:
            count = _frames(picture)
    if count > MAX_PAGES:
        raise LimitError(f"the file has more than {MAX_PAGES} pages. Split it.")
    return count


def load_page(path: Path, index: int) -> Image.Image:
    """`index` counts from 0."""
    if _is_pdf(path):
        with _pdf(path) as document:
            _check_index(index, len(document))
            return _rendered(document[index])
    with _picture(path) as picture:
        _check_index(index, _frames(picture))
        picture.seek(index)
        return _decoded(picture)


def _is_pdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start, size = file.read(1024), file.seek(0, 2)
    except OSError as error:
        raise InvalidError(f"the file cannot be read: {error.strerror}.") from None
    if not size:
        raise InvalidError("the file is empty.")
    if size > MAX_BYTES:
        raise LimitError(f"the file is larger than {MAX_BYTES // 1_048_576} MB. Split it.")
    return b"%PDF-" in start and not start.startswith((b"\x89PNG", b"\xff\xd8", b"II*", b"MM\0"))


def _check_index(index: int, count: int) -> None:
    if not 0 <= index < count:
        raise InvalidError(f"there is no page {index + 1}: the file has {count}.")


@contextmanager
def _pdf(path: Path) -> Iterator[Any]:
    try:
        with _pdfium_lock, closing(pdfium.PdfDocument(path)) as document:
            yield document
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            raise InvalidError("the PDF is encrypted. Save it without a password.") from None
        raise InvalidError("the PDF is damaged or has no pages. Scan or save it again.") from None


def _rendered(page: Any) -> Image.Image:
    for picture in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
        _check_size(*picture.get_px_size())
    with closing(page.render(scale=_PDF_SIDE / max(page.get_size()))) as bitmap:
        image: Image.Image = bitmap.to_pil().convert("RGB")
    return image


@contextmanager
def _picture(path: Path) -> Iterator[Image.Image]:
    try:
        # Given a path, Pillow maps a plain TIFF into memory, and then garbles one that is turned.
        with path.open("rb") as file, Image.open(file, formats=_FORMATS) as image:
            _check_size(*image.size)
            yield image
    except Image.DecompressionBombError:
        raise _too_large() from None
    except UnidentifiedImageError:
        raise InvalidError("this is no PDF, PNG, JPEG or TIFF file, or it is damaged.") from None
    except _DAMAGE:
        raise InvalidError("the image is damaged. Scan or save it again.") from None


def _frames(picture: Image.Image) -> int:
    """Further frames of a JPEG or PNG are previews or an animation, not pages."""
    return int(getattr(picture, "n_frames", 1)) if picture.format == "TIFF" else 1


def _check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise _too_large()


def _too_large() -> LimitError:
    return LimitError(f"a page has over {MAX_PIXELS // 10**6} million pixels. Scan at 300 dpi.")


def _decoded(picture: Image.Image) -> Image.Image:
    _check_size(*picture.size)
    picture.draft(None, _fitted(picture.size))
    ImageOps.exif_transpose(picture, in_place=True)
    image = _opaque(_square_pixels(picture))
    return image.resize(_fitted(image.size), Image.Resampling.HAMMING)


def _fitted(size: tuple[int, int]) -> tuple[int, int]:
    scale = min(1, LONGEST_SIDE / max(size))
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))


def _square_pixels(image: Image.Image) -> Image.Image:
    """A fax machine scans half as finely down the page as across it."""
    across, down = map(float, image.info.get("dpi", (1, 1)))
    if down > 0 and 1.2 < across / down < 2.5:
        return image.resize((image.width, round(image.height * across / down)))
    return image


def _opaque(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits, which a plain conversion would clip to white
        return image.convert("I").point(lambda level: level / 257).convert("L")
    if image.has_transparency_data:
        paper, ink = Image.new("RGB", image.size, "white"), image.convert("RGBA")
        paper.paste(ink, mask=ink)
        return paper
    mode = "L" if image.mode in ("1", "L") else "RGB"
    return image if image.mode == mode else image.convert(mode)

import io
import struct
import zlib

import numpy as np
import pikepdf
import pytest
from PIL import Image

from engine.errors import InvalidError, LimitError
from grader.scans.loading import load_page, page_count
from grader.scans.stamps import identify
from tests.grader.papers import printed, rasterised, saved, scanned

GREY = Image.new("L", (60, 80), 100)
NOISE = Image.fromarray(np.random.default_rng(1).integers(0, 255, (200, 200), dtype=np.uint8))


@pytest.fixture
def file_of(tmp_path):
    def write(content):
        (tmp_path / "upload.txt").write_bytes(content)
        return tmp_path / "upload.txt"

    return write


@pytest.mark.parametrize(("kind", "options"), [("PDF", {}), ("TIFF", {"compression": "group4"})])
def test_a_shuffled_stack_is_read_page_by_page(kind, options, file_of, pdf_tools):
    pages = [scanned(rasterised(printed().pdf, n, 150), turn=181 * n, bits=1) for n in (3, 1, 2)]
    path = file_of(saved(pages[0], kind, save_all=True, append_images=pages[1:], **options))
    assert [identify(load_page(path, n)).page for n in range(page_count(path))] == [3, 1, 2]
    with pytest.raises(InvalidError, match="no page 4: the file has 3"):
        load_page(path, 3)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG"])
def test_a_photograph_is_turned_as_its_camera_says(kind, file_of):
    photo, exif = Image.new("L", (80, 40), 255), Image.Exif()
    photo.paste(0, (0, 0, 16, 16))
    exif[0x0112] = 6  # the first row is the right side
    page = load_page(file_of(saved(photo, kind, exif=exif)), 0)
    assert page.size == (40, 80)
    assert page.getpixel((35, 5)) < 50


@pytest.mark.parametrize(
    ("image", "kind", "level"),
    [
        (Image.new("I;16", (9, 9), 100 * 257), "PNG", 100),
        (Image.new("I;16B", (9, 9), 100 * 257), "TIFF", 100),
        (Image.new("RGBA", (9, 9), (0, 0, 0, 0)), "PNG", 255),
        (GREY.convert("P"), "PNG", 100),
        (GREY.convert("CMYK"), "JPEG", 100),
    ],
)
def test_every_kind_of_pixel_keeps_its_brightness(image, kind, level, file_of):
    page = load_page(file_of(saved(image, kind)), 0)
    assert page.mode in ("L", "RGB")
    assert page.convert("L").getpixel((4, 4)) == pytest.approx(level, abs=2)


@pytest.mark.parametrize(
    ("content", "size"),
    [
        (saved(GREY.convert("1"), "TIFF", dpi=(200, 100)), (60, 160)),
        (saved(Image.new("1", (7200, 200)), "PNG"), (3600, 100)),
        (saved(Image.new("L", (100, 50)), "PDF", resolution=0.5), (2924, 1462)),
    ],
    ids=["fax", "fine", "poster"],
)
def test_a_page_comes_in_proportion_and_at_a_bounded_size(content, size, file_of):
    assert load_page(file_of(content), 0).size == pytest.approx(size, abs=1)


def changed_pdf(change=lambda pdf: None, **options):
    file = io.BytesIO()
    with pikepdf.open(io.BytesIO(saved(GREY, "PDF"))) as pdf:
        change(pdf)
        pdf.save(file, **options)
    return file.getvalue()


def inflate(pdf):
    image = pdf.pages[0].Resources.XObject.image
    image.Width = image.Height = 30_000


def png_claiming(side):
    png = saved(GREY, "PNG")
    header = b"IHDR" + struct.pack(">II", side, side) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


REFUSED = {
    "empty": (b"", InvalidError, "empty"),
    "text": (b"Dear marker", InvalidError, "no PDF, PNG, JPEG or TIFF"),
    "gif": (saved(GREY, "GIF"), InvalidError, "no PDF, PNG, JPEG or TIFF"),
    "cut pdf": (saved(GREY, "PDF")[:200], InvalidError, "damaged"),
    "cut png": (saved(NOISE, "PNG")[:5000], InvalidError, "damaged"),
    "cut jpeg": (saved(NOISE, "JPEG")[:5000], InvalidError, "damaged"),
    "cut tiff": (saved(NOISE, "TIFF")[:5000], InvalidError, "damaged"),
    "locked": (changed_pdf(encryption=pikepdf.Encryption(user="x")), InvalidError, "encrypted"),
    "large png": (png_claiming(10_000), LimitError, "million pixels"),
    "huge png": (png_claiming(60_000), LimitError, "million pixels"),
    "huge pdf": (changed_pdf(inflate), LimitError, "million pixels"),
}


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
@pytest.mark.parametrize("name", REFUSED)
def test_a_file_that_cannot_be_used_says_why(name, file_of):
    content, error, message = REFUSED[name]
    with pytest.raises(error, match=message):
        load_page(file_of(content), 0)


def test_a_missing_file_gets_a_message(tmp_path):
    with pytest.raises(InvalidError, match="cannot be read"):
        page_count(tmp_path / "gone.pdf")

"""What can be drawn only once the pages are known: QR codes, marks and squared paper."""

import io
from collections.abc import Iterator, Mapping
from itertools import groupby

import pikepdf

from grader.paper.codes import Payload
from grader.paper.layout import Layout, Rectangle
from grader.paper.qr import qr_modules

SQUARE = 5

_POINTS_PER_MM = 72 / 25.4


def overprinted(
    pdf: bytes, layout: Layout, code: str, edition: int, inserts: Mapping[int, bytes]
) -> bytes:
    """`inserts` are PDFs of one page, by the number of the page that they are printed on."""
    output = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf)) as document:
        for number, page in enumerate(document.pages, start=1):
            drawing = "\n".join(_drawing(layout, Payload(code, number, layout.pages, edition)))
            page.contents_add(drawing.encode(), prepend=True)
            if number in inserts:
                _insert(document, page, inserts[number])
        document.Root.ViewerPreferences = pikepdf.Dictionary(Duplex=pikepdf.Name.DuplexFlipLongEdge)
        document.save(output, deterministic_id=True)
    return output.getvalue()


def _insert(document: pikepdf.Pdf, page: pikepdf.Page, pdf: bytes) -> None:
    with pikepdf.open(io.BytesIO(pdf)) as source:
        form = source.pages[0].as_form_xobject()
        form.write(form.read_bytes())  # or it would be read only later, from the closed source
        page.add_resource(document.copy_foreign(form), pikepdf.Name.XObject, pikepdf.Name.Insert)
    page.contents_add(b"/Insert Do\n", prepend=True)


def _drawing(layout: Layout, payload: Payload) -> Iterator[str]:
    """PDF operators, in the layout's own coordinates."""
    scale, size = _POINTS_PER_MM, layout.mark_size
    yield f"q {scale:.5f} 0 0 {-scale:.5f} 0 {layout.height * scale:.3f} cm 0 g"
    for x, y in layout.marks:
        yield f"{x - size / 2:.2f} {y - size / 2:.2f} {size} {size} re f"
    for box in layout.working:
        if box.page == payload.page:
            yield from _squares(box)
    yield from _qr(payload, layout.qr)
    yield "Q\n"


def _squares(area: Rectangle) -> Iterator[str]:
    (left, top), _, (right, bottom), _ = area.corners
    yield "0.78 G 0.12 w"
    for column in range(round(area.width / SQUARE) + 1):
        x = left + column * SQUARE
        yield f"{x:.2f} {top:.2f} m {x:.2f} {bottom:.2f} l"
    for row in range(round(area.height / SQUARE) + 1):
        y = top + row * SQUARE
        yield f"{left:.2f} {y:.2f} m {right:.2f} {y:.2f} l"
    yield "S"


def _qr(payload: Payload, place: Rectangle) -> Iterator[str]:
    """All modules are one path, so that no hairline shows between them."""
    rows = qr_modules(payload)
    module = place.width / len(rows)
    yield f"{module:.4f} 0 0 {module:.4f} {place.x} {place.y} cm"
    for y, row in enumerate(rows):
        x = 0
        for is_dark, run in groupby(row):
            length = len(list(run))
            if is_dark:
                yield f"{x} {y} {length} 1 re"
            x += length
    yield "f"

"""The modules of a page's QR code."""

from collections.abc import Sequence

import segno

from grader.paper.codes import Payload

MASKS = range(8)


def qr_modules(payload: Payload, mask: int | None = None) -> Sequence[Sequence[int]]:
    """25 rows of 25, with 1 for black. A quarter of the data may be lost to ink or a staple."""
    return segno.make_qr(payload.text, version=2, error="q", mask=mask, boost_error=False).matrix

"""Scanned pages: loading them, telling whose they are, aligning them and cutting out boxes."""

from grader.scans.aligning import PIXELS_PER_MM, cut_out, straighten
from grader.scans.loading import load_page, page_count
from grader.scans.stamps import Stamp, identify

__all__ = ["PIXELS_PER_MM", "Stamp", "cut_out", "identify", "load_page", "page_count", "straighten"]

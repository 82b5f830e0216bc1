"""Scanned pages: reading the files, finding the QR code, and setting a page upright."""

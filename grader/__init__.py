"""Variant + answers -> marks and feedback; PDF worksheets."""

"""Exact numbers, and the solver for them."""

"""Families draw the structure itself, at a difficulty that the instructor fixes."""

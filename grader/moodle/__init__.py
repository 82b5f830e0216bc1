"""Variants as cloze questions in Moodle XML."""

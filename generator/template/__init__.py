"""The template format: reading it, and resolving its choices into one structure."""

"""Worked solutions: which methods a variant is worked by, and how their steps are shown."""

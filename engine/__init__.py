"""Mechanics alone: the model of a plane structure and its solution. No input or output."""

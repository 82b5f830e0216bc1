"""Figures, drawn from the model alone. A point is a complex number of pixels, with y up."""

"""Exams on paper: coded sheets for a class, the markers' key, solutions and marked feedback."""

"""A course's exams on paper: printing, scans, and the markers' entries."""

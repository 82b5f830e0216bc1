"""What follows from geometry and supports alone: degrees of indeterminacy, motions and poles."""

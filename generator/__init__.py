"""Template + seed -> variant: drawn values, questions, figures and worked solutions."""

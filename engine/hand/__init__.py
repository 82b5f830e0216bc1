"""Hand methods. Each does its own calculation and writes it down as a graph of steps."""

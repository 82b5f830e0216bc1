"""Record the arithmetic of one calculation, and play it again with other numbers.

Most of a calculation's time goes into deciding what to calculate. A tape keeps only the operations
on floats, in their order, and a guard for each decision that a float took part in. While all guards
hold, playing it gives the very bits that the calculation would give.
"""

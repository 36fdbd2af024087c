"""The second kernel: it times a schedule forward, exactly, and so serves every objective and rule.

The paper's kernel is faster, since a makespan is head + duration + tail. Here a schedule is a list
of operations and their machines, a move shifts operations in that list, and the list is timed
again from the first rank that changed. Estimates only decide which moves are worth timing.
"""

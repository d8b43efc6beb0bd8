"""Each rule once, one a file, as claims on resources and links between events.

The lowering, the causes of waits, the kept order, capacity and a pattern's load all read these.
The checker does not: it is the second reading.
"""

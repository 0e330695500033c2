"""The apparent resistivity of a layer on a half-space under a Wenner array, by the series of images.

Lenz writes the parameters and the channels to standard input, and reads one value a line from standard output.
"""

import json
import math
import sys


def apparent_resistivity(spacing: float, top: float, bottom: float, depth: float) -> float:
    reflection = (bottom - top) / (bottom + top)
    images = ((n, 2 * n * depth / spacing) for n in range(1, 1000))
    return top * (1 + 4 * sum(reflection**n * (1 / math.hypot(1, x) - 1 / math.hypot(2, x)) for n, x in images))


request = json.load(sys.stdin)
for spacing in request["channels"]["spacing"]:
    print(apparent_resistivity(spacing, **request["parameters"]))

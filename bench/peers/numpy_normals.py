"""Standard normals in bulk: SFC64 words through a 1,024-layer ziggurat in whole-array operations.

Generator.standard_normal is a ziggurat too, but it branches on every draw.
"""

import numpy as np

LAYERS = 1024


class Normals:
    def __init__(self, edges, count, seed):
        self.generator = np.random.Generator(np.random.SFC64(seed))
        self.edges, self.heights = edges, np.exp(-edges * edges / 2)
        # A word read as a signed integer is uniform on [−2⁶³, 2⁶³).
        self.widths = edges * 2.0**-63
        self.layers = np.empty(count, np.int64)
        self.looked_up, self.sizes = np.empty((2, count))
        self.doubtful = np.empty(count, bool)

    def fill(self, normals):
        words = self.generator.bit_generator.random_raw(len(normals)).view(np.int64)
        np.bitwise_and(words, LAYERS - 1, out=self.layers)
        normals[:] = words
        normals *= self.widths.take(self.layers, out=self.looked_up, mode="wrap")
        inner = self.edges[1:].take(self.layers, out=self.looked_up, mode="wrap")
        np.greater_equal(np.abs(normals, out=self.sizes), inner, out=self.doubtful)
        doubtful = self.doubtful.nonzero()[0]
        normals[doubtful] = self.finish(normals[doubtful], self.layers[doubtful])

    def finish(self, x, layers):
        """Keeps each point that lies under the density, and draws the others afresh."""
        low, high = self.heights[layers], self.heights[layers + 1]
        under = low + self.generator.random(len(x)) * (high - low) < np.exp(-0.5 * x * x)
        result = np.where(under, x, self.generator.standard_normal(len(x)))
        for i in (layers == 0).nonzero()[0]:
            result[i] = np.copysign(self.tail(), x[i])
        return result

    def tail(self):
        start = self.edges[1]
        while True:
            excess = self.generator.standard_exponential() / start
            if 2 * self.generator.standard_exponential() > excess * excess:
                return start + excess

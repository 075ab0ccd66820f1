"""The preset mlt-b in vectorised NumPy: what a home-made script would do."""

import math

import numpy as np
from numpy.typing import NDArray

P, N, K, W, WORKING, GUARD = 23, 11, 1, 23, 28, 4
ROOT_HALF = round(2**W / math.sqrt(2))
WORDS = np.array(
    [min(math.isqrt((1 << 2 * W + N) // ((1 << N) + (i << K))), 2**W - 1) for i in range(2 ** (N - K) + 1)]
)


def evaluate(inputs: NDArray[np.uint32]) -> NDArray[np.uint32]:
    # Widening normalises subnormals.
    with np.errstate(invalid="ignore"):
        wide = inputs.view(np.float32).astype(np.float64).view(np.int64)
    fraction = (wide >> (52 - P)) & (2**P - 1)
    exponent = ((wide >> 52) & 0x7FF) - 1023
    odd = exponent & 1
    x = (fraction + 2**P) << odd

    address = fraction >> (P - N)
    index = address >> K
    word = WORDS[index]
    y = word - ((word - WORDS[index + 1]) * (address & (2**K - 1)) >> K)
    y = np.where(odd, y * ROOT_HALF >> W, y) << (WORKING - W)
    for _ in range(2):
        y = y * (3 * 2**WORKING - (x * (y * y >> WORKING) >> P)) >> (WORKING + 1)
    significand = np.clip((y + 2 ** (GUARD - 1)) >> GUARD, 2**P, 2 ** (P + 1))

    outputs: NDArray[np.uint32] = (((125 - (exponent >> 1)) << P) + significand).astype(np.uint32)
    outputs[inputs > 0x7F800000] = 0x7FC00000
    for special, result in [(0, 0x7F800000), (0x80000000, 0xFF800000), (0x7F800000, 0)]:
        outputs[inputs == special] = result
    return outputs


def evaluate_in_pieces(inputs: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """The same, with temporaries small enough to stay in the cache."""
    return np.concatenate([evaluate(piece) for piece in np.split(inputs, len(inputs) >> 13)])

"""Doubles whose results are very near the middle between two doubles, and the results that MPFR gives."""

import math
import struct

import gmpy2

FUNCTIONS = {"rsqrt": gmpy2.rec_sqrt, "sqrt": gmpy2.sqrt, "reciprocal": lambda x: 1 / x}
# A hard case is nearer to the middle than this many ULP. Of random inputs, one in 2^29 would be.
NEAR = 2**-30


def pattern(value):
    return int.from_bytes(struct.pack("<d", value), "little")


def correct(function, x):
    with gmpy2.context(gmpy2.ieee(64)):
        return float(FUNCTIONS[function](gmpy2.mpfr(x)))


def is_hard(function, x):
    with gmpy2.context(precision=200):
        y = correct(function, x)
        return abs(abs(FUNCTIONS[function](gmpy2.mpfr(x)) - y) / math.ulp(y) - 0.5) < NEAR


def near_powers_of_two():
    """The first term of a Taylor series can be exactly half an ULP. Only the second then decides."""
    steps = range(1, 400)
    return [
        it for x in (1.0, 2.0, 4.0) for n in steps for it in (x + n * math.ulp(x), x - n * math.ulp(x / 2))
    ]


def near_squares():
    """Hensel's lemma finds an odd r of 54 bits whose square is a small number above a multiple of 2^55."""
    for rest in range(-799, 800, 8):
        root = 1
        for bit in range(3, 55):
            root += ((root * root - rest) >> bit & 1) << bit - 1
        middle = root if root >> 53 else (1 << 54) - root
        yield math.ldexp((middle * middle - rest) >> 55, -51)


def hard_cases(function):
    """They lie near 1 and at both ends of the exponents. Some are subnormal."""
    near_one = [x for x in [*near_powers_of_two(), *near_squares()] if is_hard(function, x)]
    scaled = (math.ldexp(x, power) for x in near_one for power in (0, -1024, 1020))
    return [x for x in scaled if is_hard(function, x)]

"""Floats against MPFR."""

import random
import unittest
from contextlib import contextmanager
from itertools import product

import gmpy2

from service import serve

ACCURATE = "address_bits=2&word_bits=8&iterations=4&guard_bits=6&rounding=correct"
SAME = [(4, 3), (5, 2), (6, 9), (7, 16), (8, 10), (9, 30), (11, 44)]
MIXED = [((5, 10), (8, 23)), ((8, 23), (8, 7)), ((7, 16), (9, 5)), ((4, 3), (11, 52)), ((11, 52), (11, 13))]
MOST_INPUTS = 1 << 16
# f16 and bf16; outputs whose results overflow and underflow; and one so short that square roots have ties.
EVERY_INPUT = [((5, 10), (5, 10)), ((8, 7), (8, 7)), ((8, 7), (5, 10)), ((6, 6), (3, 5)), ((4, 9), (4, 3))]
# MPFR gives +inf for 1/sqrt(-0), where IEEE 754 gives -inf.
FUNCTIONS = {
    "rsqrt": lambda x: gmpy2.rec_sqrt(x) if x else 1 / x,
    "sqrt": gmpy2.sqrt,
    "reciprocal": lambda x: 1 / x,
}


def name(form):
    return "e{}m{}".format(*form)


def bias(form):
    return (1 << form[0] - 1) - 1


def value(form, pattern):
    """Of a positive finite pattern, exactly."""
    field, fraction = divmod(pattern, 1 << form[1])
    mantissa = gmpy2.mpfr(fraction + (field > 0) * (1 << form[1]), 64)
    with gmpy2.context(precision=64):
        return gmpy2.mul_2exp(mantissa, 2000 + max(field, 1) - bias(form) - form[1]) / 2**2000


def any_value(form, pattern):
    sign, size = divmod(pattern, 1 << sum(form))
    infinity = (1 << form[0]) - 1 << form[1]
    result = value(form, size) if size < infinity else gmpy2.inf() if size == infinity else gmpy2.nan()
    return -result if sign else result


@contextmanager
def rounding_to(form):
    """MPFR's exponents are of a significand in [1/2,1)."""
    limits = {"emax": bias(form) + 1, "emin": 2 - bias(form) - form[1]}
    with gmpy2.context(precision=form[1] + 1, subnormalize=True, **limits):
        yield


def positive_patterns(form):
    """Every one, or else subnormals of each length and a seeded spread."""
    end, rng = (1 << form[0]) - 1 << form[1], random.Random(1)
    if end <= MOST_INPUTS:
        return range(1, end)
    subnormals = [1 << bits | rng.getrandbits(bits) for bits in range(form[1]) for _ in range(8)]
    return [*subnormals, end - 1, *(rng.randrange(1, end) for _ in range(MOST_INPUTS // 4))]


class Floats(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(serve())

    def test_correct_rounding_is_mpfrs(self):
        for source, target in [*zip(SAME, SAME, strict=True), *MIXED]:
            query = f"format={name(source)}&output_format={name(target)}&{ACCURATE}"
            with self.subTest(query):
                patterns = positive_patterns(source)
                results = self.service.json(f"/v1/evaluate?{query}", [hex(bits) for bits in patterns])[
                    "results"
                ]
                inputs = [value(source, bits) for bits in patterns]
                with gmpy2.context(precision=target[1] + 1):
                    expected = [gmpy2.rec_sqrt(x) for x in inputs]
                found = [value(target, int(result["output"], 16)) for result in results]
                wrong = [row for row in zip(inputs, found, expected, strict=True) if row[1] != row[2]]
                self.assertEqual(wrong[:3], [])

    def test_correct_units_of_each_function_are_mpfrs_on_every_input(self):
        for function, (source, target) in product(FUNCTIONS, EVERY_INPUT):
            query = f"function={function}&format={name(source)}&output_format={name(target)}&target=correct"
            with self.subTest(query):
                patterns = range(2 << sum(source))
                answer = self.service.json(f"/v1/evaluate?{query}", [hex(bits) for bits in patterns])
                inputs = [any_value(source, bits) for bits in patterns]
                with rounding_to(target):
                    expected = [repr(float(FUNCTIONS[function](x))) for x in inputs]
                found = [repr(float(any_value(target, int(it["output"], 16)))) for it in answer["results"]]
                self.assertEqual(
                    [row for row in zip(inputs, found, expected, strict=True) if row[1] != row[2]][:3], []
                )

    def test_a_decimal_near_a_tie_is_read_as_mpfr_reads_it(self):
        for form in SAME:
            with self.subTest(name(form)):
                below = random.Random(2).choices(positive_patterns(form)[:-1], k=500)
                below = [bits for bits in below if bits + 1 < (1 << form[0]) - 1 << form[1]]
                with gmpy2.context(precision=64):
                    ties = [(value(form, bits) + value(form, bits + 1)) / 2 for bits in below]
                texts = [f"{tie:.{digits}e}" for tie in ties for digits in (16, 25, 800)]
                results = self.service.json(f"/v1/evaluate?format={name(form)}&{ACCURATE}", texts)["results"]
                with rounding_to(form):
                    expected = [gmpy2.mpfr(text) for text in texts]
                self.assertEqual([value(form, int(result["input"], 16)) for result in results], expected)

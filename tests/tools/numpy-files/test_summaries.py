"""A batch's statistics equal NumPy's, and an answer as an array is one that NumPy reads."""

import io
import json
import subprocess
import unittest
from os import environ

import numpy as np
from test_arrays import PACKED, saved

from service import serve

NPY = {"Accept": "application/x-npy"}
RANDOM = np.random.default_rng(31)
DISTRIBUTIONS = {
    "mean squares": (RANDOM.normal(0, 1, (300, 500, 16)) ** 2).mean(-1) + 1e-5,
    "log-normal": RANDOM.lognormal(0, 1.5, 150_000),
    "uniform": RANDOM.uniform(0.01, 1000, 150_000),
}
# Each design, and how NumPy rounds a value to its input format.
DESIGNS = {
    "preset=mlt-b&iterations=0": lambda x: x.astype("f4"),
    "preset=f16-faithful": lambda x: x.astype("f2"),
    # Its least results have few bits, and its greatest saturate.
    "format=u16.16&output_format=u3.13&address_bits=6&word_bits=12&iterations=1": lambda x: (
        np.rint(x * 2**16) / 2**16
    ),
}


class Summaries(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(serve())

    def array(self, query, body, headers=None):
        return np.load(io.BytesIO(self.service.fetch(f"/v1/evaluate?{query}", body, NPY | (headers or {}))))

    def summary(self, query, body, headers=None):
        return json.loads(self.service.fetch(f"/v1/evaluate?{query}&results=none", body, headers))["summary"]

    def check(self, found, results, values):
        errors = results.astype("f8") * np.sqrt(values.astype("f8")) - 1
        for name, expected, tolerance in [
            ("max_relative_error", abs(errors).max(), 1e-8),
            ("mean_relative_error", abs(errors).mean(), 1e-8),
            ("bias", errors.mean(), 1e-8),
            ("p99_relative_error", np.percentile(abs(errors), 99), 0.004),
        ]:
            np.testing.assert_allclose(found[name], expected, rtol=tolerance, atol=1e-15, err_msg=name)

    def test_the_statistics_are_those_of_numpy_for_every_kind_of_body(self):
        for name, values in DISTRIBUTIONS.items():
            listed = values.ravel().tolist()
            bodies = [saved(values), json.dumps(listed).encode(), "\n".join(map(repr, listed)).encode()]
            for query, rounded in DESIGNS.items():
                with self.subTest(name, query=query):
                    summary, *others = (self.summary(query, body) for body in bodies)
                    self.assertEqual(others, [summary, summary])
                    self.check(summary, self.array(query, bodies[0]), values)
                    self.check(summary["input_rounding"], 1 / np.sqrt(rounded(values).astype("f8")), values)
            with self.subTest(name, query="packed"):
                query, singles = "preset=mlt-b&iterations=0", np.tile(values.astype("f4").ravel(), 3)
                summary = self.summary(query, singles.tobytes(), PACKED)
                self.check(summary, self.array(query, singles.tobytes(), PACKED), singles)
                self.assertEqual(set(summary["input_rounding"].values()), {0})

    def test_the_percentile_of_a_few_values_lies_between_two_of_them(self):
        for count in [1, 2, 3, 50, 101]:
            values = DISTRIBUTIONS["uniform"][:count]
            query = "preset=f16-faithful"
            self.check(self.summary(query, saved(values)), self.array(query, saved(values)), values)

    def test_an_array_is_answered_in_its_shape_with_values_or_with_codes(self):
        powers = 4.0 ** RANDOM.integers(-3, 4, (3, 4, 5))
        fixed = "format=u8.8&target=correct"
        for values in [powers, np.asfortranarray(powers), powers[0].T, np.array(4.0)]:
            for query, dtype in [
                ("preset=f16-correct", "f2"),
                ("preset=f32-correct", "f4"),
                ("preset=f64-correct", "f8"),
                ("format=bf16&target=correct", "f8"),
                (fixed, "f8"),
            ]:
                for headers in [{}, PACKED, {"Content-Type": "application/x-npy"}]:
                    results = self.array(query, saved(values), headers)
                    np.testing.assert_array_equal(results, (values**-0.5).astype(dtype), strict=True)
            codes = self.array(f"{fixed}&input=codes", saved((values * 256).astype("u2")))
            np.testing.assert_array_equal(codes, (values**-0.5 * 256).astype("u2"), strict=True)
        np.testing.assert_array_equal(self.array(fixed, b"4\n0.25\n"), np.array([0.5, 2]), strict=True)

    def test_the_command_writes_the_same_array(self):
        file = saved(DISTRIBUTIONS["mean squares"])
        command = [environ["RSQRT_BIN"], "evaluate", "--preset=mlt-b", "--npy"]
        written = subprocess.run(command, input=file, capture_output=True, check=True).stdout
        self.assertEqual(written, self.service.fetch("/v1/evaluate?preset=mlt-b", file, NPY))

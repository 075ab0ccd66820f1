"""Batches as NumPy writes them."""

import bz2
import gzip
import io
import json
import lzma
import pickle
import tarfile
import unittest
from urllib.error import HTTPError

import numpy as np

from service import serve

PACKED = {"Content-Type": "application/octet-stream"}
F32 = "/v1/evaluate?preset=mlt-b"
F16 = "/v1/evaluate?preset=f16-faithful"
FIXED = "/v1/evaluate?format=s8.8&address_bits=4&word_bits=8&iterations=1"


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def saved(array, version=None):
    return written(lambda file: np.lib.format.write_array(file, array, version))


class Arrays(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(serve())

    def inputs(self, path, file):
        return [int(row["input"], 16) for row in json.loads(self.service.fetch(path, file))["results"]]

    def check_refused(self, path, file, words):
        for headers in ({}, PACKED):
            with self.assertRaises(HTTPError) as caught:
                self.service.fetch(path, file, headers)
            with caught.exception as answer:
                self.assertEqual(answer.status, 400)
                self.assertIn(words, json.load(answer)["detail"])

    def test_floats_of_any_size_order_and_layout_are_rounded_as_numpy_rounds_them(self):
        values = np.exp(np.random.default_rng(1).uniform(-9, 9, (3, 4, 5)))
        values[0, 0] = [0, -0.0, np.inf, -2, 1 + 2**-11]
        for dtype in ("<f2", ">f2", "<f4", ">f4", "<f8", ">f8"):
            array = values.astype(dtype)
            for layout in (
                array,
                np.asfortranarray(array),
                array[1].T,
                array[1, 1],
                np.array(array[1, 1, 1]),
            ):
                for path, own, bits in [(F32, "f4", "u4"), (F16, "f2", "u2")]:
                    expected = layout.ravel().astype(own).view(bits).tolist()
                    self.assertEqual(self.inputs(path, saved(layout)), expected, (dtype, layout.shape))

    def test_every_version_of_the_format_gives_the_results_of_its_packed_values(self):
        array = np.random.default_rng(2).integers(0, 2**32, 200_000, dtype="u4").view("<f4")
        expected = self.service.fetch(F32, array.tobytes(), PACKED)
        for version in [(1, 0), (2, 0), (3, 0)]:
            self.assertEqual(self.service.fetch(F32, saved(array, version), PACKED), expected)

    def test_integers_are_values_or_codes_as_the_user_says(self):
        for dtype in ("i1", "<i2", ">i2", "<i4", ">i8"):
            file = saved(np.array([1, 100, -3], dtype))
            self.check_refused(FIXED, file, "input=values if they are the values of x, or input=codes")
            self.assertEqual(self.inputs(f"{FIXED}&input=values", file), [0x0100, 0x6400, 0xFD00])
            self.assertEqual(self.inputs(f"{FIXED}&input=codes", file), [0x0001, 0x0064, 0xFFFD])
        # It is just above a tie between two f32, and as an f64 it would be the tie itself.
        large = saved(np.array([2**63 + 2**39 + 1], "u8"))
        self.assertEqual(self.inputs(f"{F32}&input=values", large), [0x5F000001])
        self.check_refused(f"{FIXED}&input=codes", saved(np.array([1, 65536])), "element 1")
        self.check_refused(f"{FIXED}&input=values", saved(np.array([128])), "128 is not an input")
        self.check_refused(f"{FIXED}&input=codes", saved(np.ones(2)), "floats are always values")

    def test_other_arrays_and_other_containers_are_refused_by_name(self):
        array = np.arange(1, 65, dtype="f4")

        def tar(file):
            with tarfile.open(fileobj=file, mode="w") as archive:
                archive.addfile(tarfile.TarInfo("x.npy"))

        cases = [
            (saved(array.astype("c8")), "dtype <c8"),
            (saved(array > 2), "dtype |b1"),
            (saved(array.astype(object)), "pickle"),
            (saved(np.zeros(2, [("x", "f4"), ("y", "f4")])), "records"),
            (saved(array[:0]), "no inputs"),
            (written(lambda file: np.savez(file, x=array)), ".npz"),
            (written(lambda file: np.savez_compressed(file, array)), ".npz"),
            (gzip.compress(saved(array)), "gzip"),
            (bz2.compress(saved(array)), "bzip2"),
            (lzma.compress(saved(array)), "xz"),
            (written(tar), "tar"),
        ]
        things = (array, array.tolist(), {"x": array})
        cases += [(pickle.dumps(thing, protocol), "pickle") for thing in things for protocol in range(6)]
        for file, words in cases:
            with self.subTest(file[:12]):
                self.check_refused(F32, file, words)

"""The memory for a summary does not grow with its batch."""

import json
import os
import subprocess
import tempfile
import unittest

from service import serve

MIB = 1 << 20
ONE = b"\0\0\x80\x3f"


def bodies(size):
    """Each kind of body, of about `size` bytes, with its number of inputs and whether it is packed."""
    count = size // 4
    header = b"{'descr': '<f4', 'fortran_order': False, 'shape': (%d,)}\n" % count
    yield ONE * count, count, True
    yield b"\x93NUMPY\1\0" + len(header).to_bytes(2, "little") + header + ONE * count, count, False
    count = size // 16
    yield b"x\n" + b"1.2345678901234\n" * count, count, False
    yield ("1.23456\n" * count).encode("utf-16"), count, False
    yield b'{"inputs": [' + b"1.234567890123, " * count + b"1]}", count + 1, False


class Summaries(unittest.TestCase):
    def peak_of_service(self, size):
        with serve("--threads=2") as service:
            for body, count, is_packed in bodies(size):
                headers = {"Content-Type": "application/octet-stream"} if is_packed else {}
                answer = service.fetch("/v1/evaluate?preset=mlt-b&results=none", body, headers)
                self.assertEqual(json.loads(answer)["summary"]["count"], count)
            return service.peak_bytes()

    def test_the_service_takes_little_more_for_a_batch_of_twenty_times_the_size(self):
        self.assertLess(self.peak_of_service(80 * MIB), self.peak_of_service(4 * MIB) + 8 * MIB)

    def test_the_command_needs_less_memory_than_its_file_has(self):
        for body, count, is_packed in bodies(80 * MIB):
            with tempfile.NamedTemporaryFile() as file:
                file.write(body)
                file.flush()
                command = [os.environ["RSQRT_BIN"], "evaluate", file.name, "--preset=mlt-b", "--results=none"]
                limited = ["prlimit", f"--data={32 * MIB}", *command, *["--packed"] * is_packed]
                answer = subprocess.check_output(limited, env=os.environ | {"RAYON_NUM_THREADS": "2"})
            self.assertEqual(json.loads(answer)["summary"]["count"], count)

"""The process stays within --max-memory, whatever is asked of it."""

import hashlib
import shutil
import socket
import tempfile
import time
import unittest
import zipfile
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

from service import serve

MIB = 1 << 20
LIMIT = 256
# What docs/capacity.md allows the program itself.
PROGRAM = 32
# 2^21 words of 118 bits: no design has larger files.
LARGEST = (
    "format=f64&address_bits=40&interpolation_factor=1048576&interpolation=quadratic"
    "&word_bits=60&slope_bits=39&curve_bits=19&odd_exponent=table&iterations=8"
)


class Ceiling(unittest.TestCase):
    def setUp(self):
        flags = [f"--max-memory={LIMIT}", "--queue-timeout=600", "--threads=2"]
        self.service = self.enterContext(serve(*flags, under=["prlimit", f"--as={600 * MIB}"]))

    def tearDown(self):
        self.assertLess(self.service.peak_bytes() / MIB, LIMIT + PROGRAM)

    def wait_for(self, holds):
        for _ in range(6000):
            lines = self.service.fetch("/metrics").decode().splitlines()
            if holds(
                {line.split()[0]: float(line.split()[-1]) for line in lines if line.startswith("rsqrt")}
            ):
                return
            time.sleep(0.01)
        self.fail("it never happened")

    def test_the_largest_bundle_is_served_whole(self):
        with self.service.open(f"/v1/files/bundle.zip?{LARGEST}") as answer, tempfile.TemporaryFile() as file:
            shutil.copyfileobj(answer, file)
            self.assertGreater(file.tell(), LIMIT * MIB)
            file.seek(0)
            self.assertEqual(answer.headers["ETag"], f'"{hashlib.file_digest(file, "sha256").hexdigest()}"')
            with zipfile.ZipFile(file) as bundle:
                self.assertEqual(bundle.read("rom.bin"), self.service.fetch(f"/v1/files/rom.bin?{LARGEST}"))
                self.assertEqual(len(bundle.read("rom.mem")), 31 << 21)

    def test_writing_stops_when_its_client_leaves(self):
        address = urlsplit(self.service.url)
        with socket.create_connection((address.hostname, address.port)) as client:
            client.sendall(f"GET /v1/files/bundle.zip?{LARGEST} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            self.wait_for(lambda now: now["rsqrt_temporary_file_bytes"] > 0)
        spooled = []
        self.wait_for(lambda now: spooled.append(now["rsqrt_temporary_file_bytes"]) or not spooled[-1])
        self.assertLess(max(spooled), 200 * MIB, "the whole bundle has over 500 MiB")
        self.wait_for(lambda now: now["rsqrt_reserved_memory_bytes"] == now["rsqrt_heavy_requests"] == 0)

    def test_large_requests_of_every_kind_at_once(self):
        deep = "address_bits=19&word_bits=40&iterations=1&odd_exponent=table"
        mif, hex_file = (self.service.fetch(f"/v1/files/rom.{name}?{deep}") for name in ["mif", "hex"])
        tuned = "address_bits=22&interpolation_factor=64&word_bits=24&iterations=0&sampling=tuned"
        requests = 2 * [
            (f"/v1/files/rom.memb?{LARGEST}", None),
            (f"/v1/files/rsqrt.vhd?{LARGEST}", None),
            (f"/v1/design?{tuned}&table=auxiliary", None),
            (f"/v1/accuracy?{tuned}&interpolation=quadratic", None),
            ("/v1/evaluate?preset=mlt-b", bytes(150 * MIB), {"Content-Type": "application/octet-stream"}),
            ("/v1/evaluate?preset=mlt-b", ("2.5\n" * 2_000_000).encode("utf-16")),
            ("/v1/convert?to=memb", hex_file),
            (f"/v1/check?{deep}&sampling=left", mif),
        ]

        def length(request):
            with self.service.open(*request) as answer:
                return sum(len(piece) for piece in iter(lambda: answer.read(MIB), b""))

        with ThreadPoolExecutor(len(requests)) as pool:
            lengths = list(pool.map(length, requests))
        self.assertEqual(lengths[:8], lengths[8:])
        self.assertEqual([lengths[0], lengths[4], lengths[6]], [119 << 21, 150 * MIB, 41 << 20])

"""The ROMs under test. Their words are made here, and owe nothing to the service."""

import atexit
import contextlib
import math
import random
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from service import serve

_resources = contextlib.ExitStack()
atexit.register(_resources.close)
SERVICE = _resources.enter_context(serve())


def run(*command: str | Path, cwd: Path | None = None) -> bytes:
    """Runs a command that must succeed, and returns its standard output."""
    done = subprocess.run(command, cwd=cwd, capture_output=True, check=False)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{done.stderr.decode()}")
    return done.stdout


@dataclass(frozen=True)
class Rom:
    width: int
    depth: int

    @property
    def name(self) -> str:
        return f"rom_{self.depth}x{self.width}"

    @property
    def word_bytes(self) -> int:
        return (self.width + 7) // 8


class DesignRom(Rom):
    """A design's ROM, from /v1/files."""

    @cached_property
    def words(self) -> list[int]:
        """2^width/sqrt(1 + i/depth), rounded down and saturated."""
        roots = (math.isqrt((self.depth << 2 * self.width) // (self.depth + i)) for i in range(self.depth))
        return [min(root, (1 << self.width) - 1) for root in roots]

    def file(self, form: str, options: str) -> bytes:
        design = f"address_bits={self.depth.bit_length() - 1}&word_bits={self.width}&iterations=0"
        return SERVICE.fetch(f"/v1/files/rom.{form}?{design}&sampling=left&word_rounding=truncate{options}")


class RandomRom(Rom):
    """Words and depths that no design has, from /v1/convert."""

    @cached_property
    def words(self) -> list[int]:
        """Random words, with all ones last so that a dropped last word shows."""
        rng = random.Random(self.name)
        middle = [rng.getrandbits(self.width) for _ in range(self.depth - 3)]
        return [1 << (self.width - 1), 0, *middle, (1 << self.width) - 1]

    def file(self, form: str, options: str) -> bytes:
        body = "".join(f"{word}\n" for word in self.words).encode()
        return SERVICE.fetch(f"/v1/convert?from=dec&width={self.width}&to={form}{options}", body)


WIDTHS = (7, 20, 23, 25, 53)
ROMS = [
    *(DesignRom(width, 256) for width in WIDTHS),
    *(RandomRom(width, 259) for width in WIDTHS),
    DesignRom(20, 1 << 17),
    RandomRom(53, 66_000),
]


class RomTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, rom: DesignRom | RandomRom, form: str, *options: str) -> Path:
        """Downloads `rom` in the format `form`."""
        path = self.folder / f"{rom.name}.{form}"
        path.write_bytes(rom.file(form, "".join(f"&{option}" for option in options)))
        return path

    def assert_words(self, rom: DesignRom | RandomRom, found: list[int]) -> None:
        self.assertEqual(len(found), rom.depth, rom.name)
        for address, expected in enumerate(rom.words):
            self.assertEqual(found[address], expected, f"{rom.name}[{address}]")

"""Units from one running service, and the way that tests run tools on them."""

import atexit
import contextlib
import io
import os
import random
import re
import subprocess
import tempfile
import unittest
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import parse_qs

from service import TIMEOUT_SECONDS, serve

# The bits of a value, and of its fraction.
FORMATS = {"f16": (16, 10), "bf16": (16, 7), "f32": (32, 23), "f64": (64, 52)}
# What the names of a unit's module and files start with, unless it computes 1/sqrt.
UNIT_NAMES = {"sqrt": "sqrt_unit", "reciprocal": "reciprocal_unit"}
SPECIAL_VALUES = 20
WORKERS = min(len(os.sched_getaffinity(0)), 4)

_resources = contextlib.ExitStack()
atexit.register(_resources.close)
SERVICE = _resources.enter_context(serve())
SCRATCH = _resources.enter_context(tempfile.TemporaryDirectory())


def width(form):
    if form in FORMATS:
        return FORMATS[form][0]
    return form.startswith("e") + sum(map(int, re.findall(r"-?\d+", form)))


def packed_bytes(bits):
    return next(size for size in (1, 2, 4, 8) if 8 * size >= bits)


@dataclass(frozen=True)
class Unit:
    design: str
    pipeline: str = "full"
    rom: str = "inline"
    name: str = "rsqrt"
    # Any other options of the RTL, as a query string.
    options: str = ""

    def __str__(self):
        query = f"{self.design}&pipeline={self.pipeline}&rom={self.rom}&module_name={self.name}"
        return f"{query}&{self.options}".rstrip("&")

    def built(self, pipeline, options=""):
        return replace(self, pipeline=pipeline, options=options)

    def prefix(self):
        return UNIT_NAMES.get(parse_qs(self.design).get("function", ["rsqrt"])[0])

    def module(self):
        return self.prefix() or self.name if self.name == "rsqrt" else self.name

    def own(self, text):
        """`text`, with the names that this unit's files have in place of the usual ones."""
        if not self.prefix():
            return text
        return re.sub(
            r"\b(?:rsqrt(?=[._])|(?=(rom|vectors)\.))", lambda it: self.prefix() + "_" * bool(it[1]), text
        )

    def report(self):
        return SERVICE.json(f"/v1/design?{self}")

    def widths(self):
        """Of an input and of a result."""
        design = self.report()["design"]
        return width(design["format"]), width(design.get("output_format", design["format"]))

    def file(self, name):
        return SERVICE.fetch(f"/v1/files/{name}?{self}")

    def download(self, *names):
        """A new folder with these files, and the images that the RTL may load."""
        folder = Path(tempfile.mkdtemp(dir=SCRATCH))
        images = ["rom.mem", "rom.even.mem", "rom.odd.mem"] if self.rom == "file" else []
        for name in [*names, *map(self.own, images)]:
            (folder / name).write_bytes(self.file(name))
        return folder

    def unpack(self):
        """A new folder with the contents of the bundle."""
        folder = Path(tempfile.mkdtemp(dir=SCRATCH))
        zipfile.ZipFile(io.BytesIO(self.file("bundle.zip"))).extractall(folder)
        return folder

    def evaluate_packed(self, inputs):
        return SERVICE.fetch(
            f"/v1/evaluate?{self.design}", inputs, {"Content-Type": "application/octet-stream"}
        )

    def evaluate(self, inputs):
        """The model's results, as bit patterns."""
        given, size = map(packed_bytes, self.widths())
        packed = self.evaluate_packed(b"".join(value.to_bytes(given, "little") for value in inputs))
        return [int.from_bytes(packed[at : at + size], "little") for at in range(0, len(packed), size)]

    def in_every_style(self):
        return [replace(self, pipeline=p, rom=r) for p in ("full", "none") for r in ("inline", "file")]


PRESETS = {entry["name"]: Unit(f"preset={entry['name']}") for entry in SERVICE.json("/v1/presets")["presets"]}


def only(folder, pattern):
    (path,) = folder.glob(pattern)
    return path


def commands(folder, readme="*README.md"):
    """The commands of a bundle's README, by the tool that starts each."""
    text = only(folder, readme).read_text().partition("## Simulation")[2]
    lines = re.findall(r"^    (.+)", text, re.MULTILINE)
    return {"ghdl+yosys" if "--synth" in line else line.split()[0]: line for line in lines}


def thin(folder, count):
    """Leaves the benches at most `count` vectors, from all over their file. Returns how many."""
    stem = only(folder, "*_tb.v").name.removesuffix("_tb.v")
    vectors = folder / ("vectors.mem" if stem == "rsqrt" else f"{stem}_vectors.mem")
    lines = vectors.read_text().splitlines(keepends=True)
    if len(lines) <= count:
        return len(lines)
    kept = lines[:SPECIAL_VALUES] + random.Random(1).sample(lines[SPECIAL_VALUES:], count - SPECIAL_VALUES)
    vectors.write_text("".join(kept))
    for bench in (folder / f"{stem}_tb.v", folder / f"{stem}_tb.vhd"):
        bench.write_text(re.sub(r"\b(VECTORS (: natural :)?= )\d+", rf"\g<1>{count}", bench.read_text()))
    return count


def attempt(folder, command):
    """Runs a shell command. Its errors are mixed into its output."""
    return subprocess.run(
        command,
        shell=True,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=TIMEOUT_SECONDS,
    )


def run(folder, command):
    """The output of a shell command that must succeed."""
    done = attempt(folder, command)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout[-2000:]}")
    return done.stdout


class RtlTest(unittest.TestCase):
    def check_each(self, check, cases):
        """Checks the cases side by side, and reports each that fails."""
        with ThreadPoolExecutor(WORKERS) as pool:
            outcomes = [(case, pool.submit(check, case)) for case in cases]
            self.assertTrue(outcomes)
            for case, outcome in outcomes:
                with self.subTest(str(case)):
                    outcome.result()

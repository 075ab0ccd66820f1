"""The views have every column of results.csv, with its type, for new rows and for those of each release."""

import csv
import io
import math
import re
import shutil
import sqlite3
import tempfile
import unittest
from contextlib import closing
from urllib.parse import unquote

from test_migration import RELEASES

from service import serve

SMALL = "address_bits=4&word_bits=8&iterations=1"
SWEEPS = [
    {
        "name": "mixed",
        "device": "asic",
        "inputs": {"samples": 50, "values": [1e-9, 0.3, 2]},
        "designs": [
            "preset=f16-faithful",
            "preset=f64-correct",
            f"format=f16&subnormals=flush&{SMALL}",
            f"format=f32&core_bits=12&{SMALL}",
            f"format=e6m9&{SMALL}",
            f"format=f16&output_format=u4.8&on_zero=zero&{SMALL}",
            "format=u4.4&method=direct",
            "format=bf16&method=direct",
            "format=f16&method=polynomial&address_bits=3&input_range=[1,2)",
            f"format=f16&interpolation=quadratic&interpolation_factor=4&{SMALL}",
        ],
    },
    {"designs": [f"format=u64&output_format=u1.3&{SMALL}"]},
    {"grid": {"preset": "f16-faithful"}, "convergence": {"tolerance_log2": -9, "max_iterations": 3}},
]


class Views(unittest.TestCase):
    def check_cell(self, name, cell, value):
        if cell == "" and name != "multipliers":
            self.assertIsNone(value, name)
        elif cell in ("true", "false"):
            self.assertIs(value, int(cell == "true"), name)
        elif isinstance(value, str):
            self.assertEqual(value, unquote(cell) if name == "input_range" else cell, name)
            self.assertTrue(name == "fit" or not re.fullmatch(r"[0-9.]+", cell), name)
        else:
            self.assertTrue(math.isclose(value, float(cell), rel_tol=1e-15), (name, cell, value))
            self.assertEqual(isinstance(value, int), cell.isdigit() and int(cell) < 2**63, name)

    def check_job(self, service, database, job):
        text = service.fetch(f"/v1/jobs/{job['id']}/results.csv?partial=true").decode()
        rows = database.execute("SELECT * FROM job_results WHERE job_id = ? ORDER BY position", [job["id"]])
        for cells, row in zip(csv.DictReader(io.StringIO(text)), map(dict, rows), strict=True):
            for field in ["name", "kind", "state", "build", "created_at"]:
                self.assertEqual(row[f"job_{field}"], job[field])
            self.assertEqual(row["range"][1:-1], f"{cells.pop('range_from')},{cells.pop('range_to')}")
            steps = "SELECT * FROM job_iterations WHERE job_id = ? AND position = ?"
            for step in database.execute(steps, [job["id"], row["position"]]):
                for name in ["converged_at", "mean_error", "max_error"]:
                    row[f"{name}_{step['iteration']}"] = step[name]
            for name, cell in cells.items():
                self.check_cell(name, cell, row[name])

    def test_every_row_of_every_job(self):
        for release in RELEASES:
            with tempfile.TemporaryDirectory() as folder:
                path = shutil.copyfile(release, f"{folder}/jobs.db")
                with serve(f"--database={path}") as service, closing(sqlite3.connect(path)) as database:
                    database.row_factory = sqlite3.Row
                    for sweep in SWEEPS:
                        service.run_job("/v1/sweeps", sweep)
                    for job in service.json("/v1/jobs")["jobs"]:
                        self.check_job(service, database, service.wait(job))

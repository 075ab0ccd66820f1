"""A released database opens whole, wherever in its migration the service was killed."""

import itertools
import os
import shutil
import signal
import sqlite3
import subprocess
import tempfile
import unittest
from contextlib import closing
from pathlib import Path

from service import serve

RELEASES = sorted(Path(__file__).parents[2].glob("released/*/jobs.sqlite"))
MIGRATIONS = len(list(Path(__file__).parents[3].glob("migrations/*.sql")))
CONTENT = [
    "SELECT number, id, kind, request, idempotency_key, created_at FROM jobs",
    "SELECT job, position, result FROM results JOIN jobs ON job = number WHERE number <= :finished",
]


def query(path, sql, **parameters):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql, parameters).fetchall()


class Migration(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.killer = self.folder / "kill_at.so"
        subprocess.run(
            ["cc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", self.killer, "kill_at.c"], check=True
        )

    def copy(self, release):
        return shutil.copyfile(release, Path(tempfile.mkdtemp(dir=self.folder)) / "jobs.db")

    def is_killed_before_it_listens(self, path, write):
        command = [os.environ["RSQRT_BIN"], "serve", "--listen=127.0.0.1:0", f"--database={path}"]
        env = os.environ | {"LD_PRELOAD": str(self.killer), "KILL_AT": str(write), "RSQRT_LOG_LEVEL": "error"}
        with subprocess.Popen(command, env=env, stdout=subprocess.PIPE) as process:
            has_listened = bool(process.stdout.readline())
            process.kill()
        self.assertEqual(process.returncode, -signal.SIGKILL)
        return not has_listened

    def test_a_kill_before_each_write_loses_nothing(self):
        self.assertGreaterEqual(len(RELEASES), 2)
        for release in RELEASES:
            original = self.copy(release)
            [(finished,)] = query(
                original, "SELECT min(number) - 1 FROM jobs WHERE state IN ('queued', 'running')"
            )
            content = [query(original, sql, finished=finished) for sql in CONTENT]
            schemas = set()
            for write in itertools.count(1):
                path = self.copy(release)
                if not self.is_killed_before_it_listens(path, write):
                    break
                # Opening the files would recover them, and that must be left to the service.
                left = Path(shutil.copytree(path.parent, f"{path.parent}-left")) / path.name
                [(schema,)] = query(left, "SELECT max(version) FROM _sqlx_migrations")
                with serve(f"--database={path}", "--log-level=error") as service:
                    unfinished = service.json("/v1/jobs")["jobs"][: len(content[0]) - finished]
                    # The jobs run to their end once for each migration that a kill can follow.
                    if schema not in schemas:
                        self.assertEqual({service.wait(job)["state"] for job in unfinished}, {"succeeded"})
                    self.assertNotIn("failed", [job["state"] for job in unfinished])
                schemas.add(schema)
                self.assertEqual(query(path, "PRAGMA integrity_check"), [("ok",)])
                self.assertEqual([query(path, sql, finished=finished) for sql in CONTENT], content)
                self.assertEqual(
                    *(query(path, f"SELECT count(*) FROM {it}") for it in ["job_results", "results"])
                )
            print(f"{release.parent.name}: killed at each of {write - 1} writes", flush=True)
            self.assertEqual(schemas, set(range(1, MIGRATIONS + 1)))

"""A full disk can be freed through the API."""

import errno
import json
import shutil
import sqlite3
import subprocess
import tempfile
import unittest
from contextlib import closing
from pathlib import Path
from urllib.error import HTTPError

from service import serve

EVERY = {"from": 0, "to": 8}
SHAPE = {"format": "bf16", "word_bits": {"from": 9, "to": 60}, "iterations": EVERY, "guard_bits": EVERY}
# 4,212 rows, in 6 MB.
MIDDLING = {"grid": SHAPE | {"address_bits": 2}}
# 265,356 rows.
HUGE = {"grid": SHAPE | {"address_bits": {"from": 1, "to": 7}, "trim_bits": EVERY}}


class FullDisk(unittest.TestCase):
    def setUp(self):
        self.disk = Path(self.enterContext(tempfile.TemporaryDirectory()))
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", self.disk], check=True)
        self.addCleanup(subprocess.run, ["umount", self.disk], check=True)
        self.database = self.disk / "jobs.db"

    def serve(self, *flags):
        return serve(f"--database={self.database}", "--log-level=off", *flags)

    def fill_with_a_job(self, service):
        job = service.wait(service.json("/v1/sweeps", HUGE))
        self.assertEqual((job["state"], job["error"]["code"]), ("failed", "storage_failed"))
        self.assertIn("disk is full", job["error"]["detail"])
        return job

    def fill_with_a_file(self):
        with self.assertRaises(OSError) as caught, open(self.disk / "other", "ab", buffering=0) as file:
            for _ in range(10_000):
                file.write(bytes(4096))
        self.assertEqual(caught.exception.errno, errno.ENOSPC)

    def delete_and_go_on(self, service, job):
        service.delete(job)
        service.delete(service.run_job("/v1/sweeps", MIDDLING))

    def test_deleting_the_job_that_filled_it_frees_it_time_after_time(self):
        with self.serve() as service:
            kept = (
                f"/v1/jobs/{service.run_job('/v1/sweeps', {'grid': {'preset': 'mlt-b'}})['id']}/results.csv"
            )
            rows = service.fetch(kept)
            for _ in range(3):
                self.delete_and_go_on(service, self.fill_with_a_job(service))
                self.assertGreater(shutil.disk_usage(self.disk).free, 27 << 20)
            self.assertEqual(service.fetch(kept), rows)

    def test_it_can_be_freed_after_another_program_took_the_rest(self):
        with self.serve() as service:
            job = self.fill_with_a_job(service)
            self.fill_with_a_file()
            self.delete_and_go_on(service, job)

    def test_it_can_be_freed_after_a_restart_with_no_byte_left(self):
        with self.serve() as service:
            job = self.fill_with_a_job(service)
        self.fill_with_a_file()
        with self.serve() as service:
            self.delete_and_go_on(service, job)

    def test_it_can_be_freed_after_a_reader_kept_the_log_from_being_emptied(self):
        with self.serve() as service:
            with closing(sqlite3.connect(self.database)) as reader:
                reader.executescript("BEGIN; SELECT count(*) FROM jobs")
                job = self.fill_with_a_job(service)
            self.fill_with_a_file()
            self.delete_and_go_on(service, job)

    def test_a_database_that_never_shrinks_takes_new_rows_in_the_place_of_old_ones(self):
        shutil.copy(Path(__file__).parents[2] / "released/0.1.0/jobs.sqlite", self.database)
        with self.serve() as service:
            for job in service.json("/v1/jobs")["jobs"]:
                service.delete(job)
            job = self.fill_with_a_job(service)
            self.fill_with_a_file()
            self.delete_and_go_on(service, job)

    def test_temporary_files_do_not_take_the_last_of_it(self):
        with self.serve("--max-memory=32") as service:
            with self.assertRaises(HTTPError) as caught:
                service.fetch("/v1/files/rom.memb?address_bits=18&word_bits=60&iterations=1")
            self.assertIn("64 MiB free; make room in --temp-dir", json.load(caught.exception)["detail"])
            service.run_job("/v1/sweeps", MIDDLING)

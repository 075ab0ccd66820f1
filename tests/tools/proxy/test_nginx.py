"""Behind nginx: at /rsqrt/ with the documented lines, and at /bare/ with none but proxy_pass."""

import json
import socket
import sqlite3
import subprocess
import tempfile
import time
import unittest
from contextlib import closing
from pathlib import Path
from urllib.error import HTTPError

from service import Service, serve

EVERY = {"from": 0, "to": 8}
# 1,620 rows, which are several pieces of a CSV.
GRID = {
    "format": "bf16",
    "address_bits": 2,
    "word_bits": {"from": 9, "to": 28},
    "iterations": EVERY,
    "guard_bits": EVERY,
}


class BehindNginx(unittest.TestCase):
    def setUp(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        self.database = Path(folder) / "jobs.db"
        self.direct = self.enterContext(
            serve(f"--database={self.database}", "--allow-host=eda.example", "--log-level=off")
        )
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        nginx = self.enterContext(subprocess.Popen(["./nginx.sh", folder, str(port), self.direct.url]))
        self.addCleanup(nginx.terminate)
        while nginx.poll() is None and not (Path(folder) / "nginx.pid").exists():
            time.sleep(0.01)
        self.site, self.proxied, self.bare = (
            Service(f"http://127.0.0.1:{port}{path}", nginx.pid) for path in ["", "/rsqrt", "/bare"]
        )

    def refusal(self, service, *request):
        with self.assertRaises(HTTPError) as caught:
            service.fetch(*request)
        return json.load(caught.exception)

    def test_a_csv_arrives_whole_or_not_at_all(self):
        csv = f"/v1/jobs/{self.bare.run_job('/v1/sweeps', {'grid': GRID})['id']}/results.csv"
        with self.bare.open(csv) as answer:
            whole = answer.read()
        self.assertEqual((whole, int(answer.headers["Content-Length"])), (self.direct.fetch(csv), len(whole)))
        with self.bare.open(csv, None, {"Accept-Encoding": "gzip"}) as answer:
            self.assertEqual(int(answer.headers["Content-Length"]), len(answer.read()))

        with closing(sqlite3.connect(self.database)) as database, database:
            database.execute("UPDATE results SET result = '' WHERE position = 1500")
        for headers in [{}, {"Accept-Encoding": "gzip"}]:
            self.assertIn("a stored row is damaged", self.refusal(self.bare, csv, None, headers)["detail"])

    def test_the_services_own_page_may_post_and_another_may_not(self):
        def request(site):
            return (
                "/v1/evaluate?preset=f32-correct",
                b"4",
                {"Host": "eda.example", "Origin": f"https://{site}"},
            )

        for service in [self.bare, self.proxied]:
            self.assertEqual(json.loads(service.fetch(*request("eda.example")))["results"][0]["value"], 0.5)
            self.assertEqual(self.refusal(service, *request("news.example"))["code"], "foreign_request")

    def test_a_jobs_location_and_the_documents_server_are_below_the_prefix(self):
        with self.proxied.open("/v1/sweeps", b'{"grid": {"preset": "mlt-b"}}') as answer:
            self.assertEqual(self.site.json(answer.headers["Location"])["id"], json.load(answer)["id"])
        self.assertEqual(self.proxied.json("/openapi.json")["servers"], [{"url": "/rsqrt"}])

    def test_a_large_body_passes(self):
        packed = {"Content-Type": "application/octet-stream"}
        self.assertEqual(
            len(self.proxied.fetch("/v1/evaluate?preset=mlt-b", bytes(8 << 20), packed)), 8 << 20
        )

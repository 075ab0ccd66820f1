"""Runs the binary in RSQRT_BIN as a service on a free loopback port, for tests and benchmarks."""

import contextlib
import json
import os
import subprocess
import tempfile
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

TIMEOUT_SECONDS = 900


@dataclass
class Service:
    url: str
    pid: int

    def fetch(self, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
        """A GET, or a POST if there is a body. Raises unless the answer is a 2xx."""
        request = urllib.request.Request(self.url + path, body, headers or {})
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(request, timeout=TIMEOUT_SECONDS) as answer:
            content: bytes = answer.read()
        return content

    def json(self, path: str, body: object = None) -> Any:
        return json.loads(self.fetch(path, None if body is None else json.dumps(body).encode()))

    def run_job(self, path: str, body: object) -> Any:
        """Submits a sweep or search, and returns it once it has succeeded."""
        job = self.json(path, body)
        job = self.json(f"/v1/jobs/{job['id']}?wait={TIMEOUT_SECONDS - 10}")
        if job["state"] != "succeeded":
            raise RuntimeError(f"the job has not succeeded: {job}")
        return job


@contextlib.contextmanager
def serve(*flags: str) -> Iterator[Service]:
    with tempfile.TemporaryDirectory() as folder:
        command = [os.environ["RSQRT_BIN"], "serve", "--listen=127.0.0.1:0", "--log-level=warn", *flags]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
            try:
                line = process.stdout.readline() if process.stdout else ""
                if not line:
                    raise RuntimeError("the service did not start")
                yield Service(line.split()[-1], process.pid)
            finally:
                process.terminate()

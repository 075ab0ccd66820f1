"""Runs the binary in RSQRT_BIN as a service on a free loopback port, for tests and benchmarks."""

import contextlib
import json
import os
import subprocess
import tempfile
import urllib.request
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from http.client import HTTPResponse
from pathlib import Path
from typing import Any

TIMEOUT_SECONDS = 900


@dataclass
class Service:
    url: str
    pid: int

    def open(
        self,
        path: str,
        body: bytes | None = None,
        headers: dict[str, str] | None = None,
        method: str | None = None,
    ) -> HTTPResponse:
        """By default a GET, or a POST if there is a body. Raises unless the answer is a 2xx."""
        request = urllib.request.Request(self.url + path, body, headers or {}, method=method)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        answer: HTTPResponse = opener.open(request, timeout=TIMEOUT_SECONDS)
        return answer

    def fetch(self, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
        with self.open(path, body, headers) as answer:
            return answer.read()

    def delete(self, job: Any) -> None:
        self.open(f"/v1/jobs/{job['id']}", method="DELETE").close()

    def peak_bytes(self) -> int:
        """The most memory that the process has had resident."""
        fields = dict(
            line.split(":", 1) for line in Path(f"/proc/{self.pid}/status").read_text().splitlines()
        )
        return int(fields["VmHWM"].split()[0]) * 1024

    def json(self, path: str, body: object = None) -> Any:
        return json.loads(self.fetch(path, None if body is None else json.dumps(body).encode()))

    def wait(self, job: Any) -> Any:
        return self.json(f"/v1/jobs/{job['id']}?wait={TIMEOUT_SECONDS - 10}")

    def run_job(self, path: str, body: object) -> Any:
        """Submits a sweep or search, and returns it once it has succeeded."""
        job = self.wait(self.json(path, body))
        if job["state"] != "succeeded":
            raise RuntimeError(f"the job has not succeeded: {job}")
        return job


@contextlib.contextmanager
def serve(*flags: str, under: Sequence[str] = (), binary: str | None = None) -> Iterator[Service]:
    """`under` is a command that ends by running the service in its own place, such as `prlimit`."""
    with tempfile.TemporaryDirectory() as folder:
        command = [binary or os.environ["RSQRT_BIN"], "serve", "--listen=127.0.0.1:0", *flags]
        env = os.environ | {"RSQRT_LOG_LEVEL": "warn"}
        with subprocess.Popen(
            [*under, *command], cwd=folder, env=env, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                line = process.stdout.readline() if process.stdout else ""
                if not line:
                    raise RuntimeError("the service did not start")
                yield Service(line.split()[-1], process.pid)
            finally:
                process.terminate()

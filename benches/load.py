"""64 connections download for ten seconds, on loopback, while a sweep has every core."""

import subprocess

from service import serve

SWEEP = {
    "grid": {
        "address_bits": {"from": 4, "to": 12},
        "word_bits": {"from": 9, "to": 28},
        "guard_bits": {"from": 0, "to": 8},
        "iterations": {"from": 1, "to": 8},
    }
}


def downloads_beside_a_sweep() -> None:
    with serve() as service:
        job = f"/v1/jobs/{service.json('/v1/sweeps', SWEEP)['id']}"
        before = service.json(f"{job}?wait=1")["progress"]["completed"]
        url = f"{service.url}/v1/files/rom.mif?preset=mlt-b"
        report = subprocess.check_output(["wrk", "-t1", "-c64", "-d10s", "--latency", url], text=True)
        after = service.json(job)
    print(report + f"The sweep measured {after['progress']['completed'] - before} designs meanwhile.")
    assert after["state"] == "running" and "errors" not in report and "Non-2xx" not in report

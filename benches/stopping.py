"""How soon long work stops when its client leaves, and what waiting clients cost the others."""

import resource
import socket
import time
from contextlib import ExitStack
from functools import partial
from itertools import chain, takewhile
from urllib.parse import urlsplit

from measure import timed
from service import Service, serve

DEEPEST = (
    "format=f64&address_bits=40&interpolation_factor=1048576&interpolation=quadratic"
    "&word_bits=60&slope_bits=39&curve_bits=19&odd_exponent=table&iterations=8"
)
WIDE = "format=u64.0&output_format=f64&core_bits=26&address_bits=8&iterations=2&word_bits=12"
TUNED = "format=u32.32&address_bits=22&interpolation_factor=64&word_bits=30&iterations=0&sampling=tuned"
LARGEST_BODY = 250 << 20
# The seconds from the start of the work until its client leaves.
DELAYS = [0.05, 0.5, 1.2, 3.0]


def metric(service: Service, name: str) -> int:
    lines = service.fetch("/metrics").decode().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(f"{name} "))


def send(service: Service, path: str, body: bytes = b"") -> socket.socket:
    address = urlsplit(service.url)
    client = socket.create_connection((address.hostname, address.port))
    method = "POST" if body else "GET"
    head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n"
    client.sendall(head.encode() + body)
    return client


def seconds_to_stop(path: str, body: bytes, delay: float) -> float | None:
    """None if the work has ended by itself."""
    with serve() as service:
        busy = partial(metric, service, "rsqrt_heavy_requests")
        with send(service, path, body):
            deadline = time.perf_counter() + 5
            while not busy():
                assert time.perf_counter() < deadline, f"{path} never began to compute"
            time.sleep(delay)
            if not busy():
                return None
        left = time.perf_counter()
        while busy():
            time.sleep(0.01)
        return time.perf_counter() - left


def after_a_client_leaves() -> None:
    def filled(start: bytes, piece: bytes) -> bytes:
        return start + piece * (LARGEST_BODY // len(piece))

    rough_table = b"".join(b"%X\n" % (int(2**40 / (1 + at / 2**21) ** 0.5) + at % 3) for at in range(2**21))
    requests = [
        ("a tuned table", f"/v1/files/rom.mem?{TUNED}&odd_exponent=table", b""),
        ("a tuned parabola", f"/v1/files/rom.mem?{TUNED}&interpolation=quadratic", b""),
        ("the cost of the deepest table", f"/v1/design?{DEEPEST}", b""),
        ("its bundle", f"/v1/files/bundle.zip?{DEEPEST}", b""),
        ("a proof over 2^64 inputs", f"/v1/accuracy?{WIDE}", b""),
        ("a search", "/v1/design?format=u32.32&target=correct", b""),
        ("a search of deep tables", "/v1/design?target=faithful&address_bits=20&interpolation_factor=1", b""),
        ("identifying 2^21 words", "/v1/check", rough_table),
    ]
    pieces = [b"\n", b"//\n", b"1,2,3\n", b"@0 1\n", b"/* */ ", b"_"]
    texts = (
        (f"{route} of 250 MiB of {piece!r}", f"/v1/{route}", filled(b"1\n2\n", piece))
        for route in ["convert?to=mif", "evaluate?preset=mlt-b"]
        for piece in pieces
    )
    for name, path, body in chain(requests, texts):
        tries = (seconds_to_stop(path, body, delay) for delay in DELAYS)
        times = [seconds or 0 for seconds in takewhile(lambda seconds: seconds is not None, tries)]
        print(f"{name}: at most {max(times):.2f} s" if times else f"{name}: too quick to tell", flush=True)


def beside_polls() -> None:
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    endless = {"grid": {"preset": "mlt-b", "format": "f64", "iterations": 8}, "inputs": {"samples": 10**8}}
    small = {"grid": {"preset": "mlt-64", "format": "f16"}}
    for count in [0, 1000]:
        with serve("--threads=1") as service, ExitStack() as polls:
            job = service.json("/v1/sweeps", endless)
            for _ in range(count):
                polls.enter_context(send(service, f"/v1/jobs/{job['id']}?wait=600"))
            time.sleep(3)
            seconds, _ = timed(partial(service.run_job, "/v1/sweeps", small), 21)
            assert not service.json(f"/v1/jobs/{job['id']}")["done"]
        print(f"a small job beside {count:,} polls: {seconds * 1000:.0f} ms")

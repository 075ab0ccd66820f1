"""How a sweep's time and memory grow with its size, and how jobs share the cores."""

import csv
import io
import statistics
import time
from functools import partial

from measure import timed
from service import serve

# 10,000 designs. The ten variants of each cost the same to measure.
GRID: dict[str, object] = {
    "format": "f16",
    "address_bits": {"from": 4, "to": 8},
    "word_bits": {"from": 10, "to": 29},
    "seed_bits": {"from": 29, "to": 33},
    "guard_bits": {"from": 1, "to": 5},
    "iterations": [1, 2],
    "odd_exponent": ["scale", "table"],
}
VARIANTS: dict[str, object] = {"trim_bits": {"from": 0, "to": 4}, "word_rounding": ["truncate", "nearest"]}


def scaling() -> None:
    for variants in [{}, VARIANTS]:
        with serve() as service:
            seconds, job = timed(partial(service.run_job, "/v1/sweeps", {"grid": GRID | variants}), 1)
            export, text = timed(partial(service.fetch, f"/v1/jobs/{job['id']}/results.csv"), 1)
            deletion, _ = timed(partial(service.delete, job), 1)
            designs, peak = job["progress"]["total"], service.peak_bytes()
        assert text.count(b"\n") == designs + 1
        print(
            f"{designs:,} designs: {seconds:.2f} s, the CSV {export:.2f} s, "
            f"deleting it {deletion:.2f} s, peak memory {peak / 1e6:.0f} MB"
        )


def selection() -> None:
    """A filtered and sorted page of 100,000 rows, and their whole CSV, timed in turn."""
    with serve() as service:
        path = f"/v1/jobs/{service.run_job('/v1/sweeps', {'grid': GRID | VARIANTS})['id']}/results"
        # A parameter takes longer to read from a row than a figure does.
        for column, limit in [("max_ulp", 1), ("word_bits", 29)]:
            times, query = [], f"where={column}<{limit},dsp_blocks<=9&sort=area,-latency"
            for _ in range(5):
                whole, text = timed(partial(service.fetch, f"{path}.csv"), 1)
                one, page = timed(partial(service.json, f"{path}?{query}"), 1)
                times.append((whole, one))
            rows = csv.DictReader(io.StringIO(text.decode()))
            passing = [row for row in rows if float(row[column]) < limit and int(row["dsp_blocks"]) <= 9]
            passing.sort(key=lambda row: (int(row["area"]), -int(row["latency"])))
            assert [row["query"] for row in page["results"]] == [row["query"] for row in passing[:100]]
            assert page["total"] == len(passing)
            whole, one = map(statistics.median, zip(*times, strict=True))
            print(f"{query}, which {len(passing):,} rows pass:")
            print(f"  a page {one:.2f} s, the whole CSV {whole:.2f} s; {one / whole:.2f} times as long")


def small_behind_long() -> None:
    search = ("/v1/searches", {"target": "faithful"})
    sweep = (
        "/v1/sweeps",
        {"grid": {"preset": "mlt-b", "iterations": [1, 2, 3]}, "inputs": {"samples": 10**8}},
    )
    for name, (path, body) in [("f32 searches", search), ("sweeps of 10^8 samples", sweep)]:
        for count in [0, 4, 40]:
            with serve() as service:
                ahead = [service.json(path, body) for _ in range(count)]
                seconds = []
                for _ in range(5):
                    seconds.append(
                        timed(partial(service.run_job, "/v1/sweeps", {"grid": {"preset": "mlt-b"}}), 1)[0]
                    )
                    time.sleep(0.7)
                assert not any(service.json(f"/v1/jobs/{job['id']}")["done"] for job in ahead)
            print(f"one design behind {count} {name}: at most {max(seconds):.2f} s")


def estimates() -> None:
    """How a search's `seconds_left` compares with the time that was left, where that was 0.3 s or more."""
    fitted: list[tuple[object, object]] = [
        ({}, "faithful"),
        ({"iterations": 1}, "faithful"),
        ({"format": "f64"}, "faithful"),
    ]
    others: list[tuple[object, object]] = [
        ({"odd_exponent": "scale"}, {"max_ulp": 2}),
        ({"format": "f64", "iterations": [1, 2]}, {"max_ulp": 1000}),
    ]
    for design, target in fitted + others:
        with serve() as service:
            job, said = service.json("/v1/searches", {"design": design, "target": target}), []
            while not job["done"]:
                said.append((time.perf_counter(), job["progress"]["seconds_left"]))
                time.sleep(0.1)
                job = service.json(f"/v1/jobs/{job['id']}")
            end = time.perf_counter()
        ratios = [left / (end - at) for at, left in said if left is not None and end - at >= 0.3]
        spread = (
            f"from {min(ratios):.2f} to {max(ratios):.2f} times the truth" if ratios else "too quick to tell"
        )
        print(f"{design}, {target}: {spread}")

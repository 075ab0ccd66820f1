"""How a sweep's time and memory grow with its size, and how jobs share the cores."""

import time
from functools import partial

from measure import timed
from service import serve


def scaling() -> None:
    # 10,000 designs. The ten variants of each cost the same to measure.
    grid: dict[str, object] = {
        "format": "f16",
        "address_bits": {"from": 4, "to": 8},
        "word_bits": {"from": 10, "to": 29},
        "seed_bits": {"from": 29, "to": 33},
        "guard_bits": {"from": 1, "to": 5},
        "iterations": [1, 2],
        "odd_exponent": ["scale", "table"],
    }
    for variants in [{}, {"trim_bits": {"from": 0, "to": 4}, "word_rounding": ["truncate", "nearest"]}]:
        with serve() as service:
            seconds, job = timed(partial(service.run_job, "/v1/sweeps", {"grid": grid | variants}), 1)
            export, csv = timed(partial(service.fetch, f"/v1/jobs/{job['id']}/results.csv"), 1)
            deletion, _ = timed(partial(service.delete, job), 1)
            designs, peak = job["progress"]["total"], service.peak_bytes()
        assert csv.count(b"\n") == designs + 1
        print(
            f"{designs:,} designs: {seconds:.2f} s, the CSV {export:.2f} s, "
            f"deleting it {deletion:.2f} s, peak memory {peak / 1e6:.0f} MB"
        )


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

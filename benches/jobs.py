"""How a sweep's time and memory grow with its size."""

from functools import partial

from measure import peak_bytes, timed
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
            designs, peak = job["progress"]["total"], peak_bytes(service.pid)
        assert csv.count(b"\n") == designs + 1
        print(
            f"{designs:,} designs: {seconds:.2f} s, the CSV {export:.2f} s, peak memory {peak / 1e6:.0f} MB"
        )

"""Batches and a deep ROM, over HTTP from the first byte sent to the last received."""

import json

import numpy as np

import numpy_model
from measure import timed
from service import serve

PATH = "/v1/evaluate?preset=mlt-b"


def batches() -> None:
    inputs = np.random.default_rng(1).integers(0, 0x7F800000, 2**24, dtype=np.uint32)
    inputs[:6] = [0, 1, 0x7F800000, 0x7FC00001, 0x80000000, 0xBF800000]
    body = inputs.tobytes()
    with serve() as service:
        ours, answer = timed(lambda: service.fetch(PATH, body, {"Content-Type": "application/octet-stream"}))
        peak = service.peak_bytes()
    print(f"2^24 packed f32: {ours:.3f} s, peak memory {peak / len(body):.2f} times the body")
    for name, model in [("whole", numpy_model.evaluate), ("in pieces", numpy_model.evaluate_in_pieces)]:
        theirs, outputs = timed(lambda: model(inputs), runs=3)  # noqa: B023
        assert outputs.tobytes() == answer
        print(f"NumPy, {name}: {theirs:.3f} s, so we are {theirs / ours:.1f} times as fast")

    values = inputs[6:1_000_006]
    body = json.dumps({"inputs": values.view(np.float32).tolist()}).encode()
    with serve() as service:
        seconds, answer = timed(lambda: service.fetch(PATH, body))
    results = [int(result["output"], 16) for result in json.loads(answer)["results"]]
    assert results == numpy_model.evaluate(values).tolist()
    print(f"JSON: {len(values) / seconds:,.0f} inputs a second")


def summary() -> None:
    """The summary of 2^24 packed values, and their results, timed in turn."""
    values = np.random.default_rng(1).lognormal(0, 2, 2**24).astype(np.float32)
    body, headers = values.tobytes(), {"Content-Type": "application/octet-stream"}
    with serve() as for_results, serve() as for_summary:
        times = []
        for _ in range(7):
            whole, outputs = timed(lambda: for_results.fetch(PATH, body, headers), 1)
            alone, answer = timed(lambda: for_summary.fetch(f"{PATH}&results=none", body, headers), 1)
            times.append((whole, alone))
        peaks = [service.peak_bytes() / 1e6 for service in (for_results, for_summary)]
    errors = abs(np.frombuffer(outputs, np.float32) * np.sqrt(values.astype(np.float64)) - 1)
    assert np.isclose(json.loads(answer)["summary"]["mean_relative_error"], errors.mean(), rtol=1e-6, atol=0)
    whole, alone = np.median(times, axis=0)
    print(f"the results of 2^24 packed f32: {whole:.3f} s, peak memory {peaks[0]:.0f} MB")
    print(f"their summary: {alone:.3f} s, peak memory {peaks[1]:.0f} MB; {alone / whole:.2f} times as long")


def deep_rom() -> None:
    for name in ["rom.mif", "rom.bin"]:
        # A new service each time, so that the table is really computed.
        seconds = []
        for _ in range(5):
            with serve() as service:
                path = f"/v1/files/{name}?address_bits=20&word_bits=23&iterations=1"
                took, file = timed(lambda: service.fetch(path), runs=1)  # noqa: B023
            assert len(file) >= 3 * 2**20
            seconds.append(took)
        print(f"{name} of 2^20 words: {sorted(seconds)[2]:.3f} s")

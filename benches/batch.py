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

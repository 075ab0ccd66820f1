"""The best unit of each method for the same need."""

from typing import Any
from urllib.error import HTTPError

from luts import synthesised
from service import Service, serve
from targets import IN_LOGIC, found

METHODS = ["polynomial", "newton", "direct", "recurrence"]
NEEDS = [
    "format=u4.4&output_format=u3.5&target=faithful",
    "format=f16&target=faithful",
    "format=f16&target=correct",
    "format=u16.16&target=faithful",
    "format=f32&target=12bits",
    "format=f32&target=faithful",
    "format=f32&target=correct",
    "format=f64&target=faithful",
]


def best(service: Service, need: str) -> Any:
    """The report of the need's unit, or None if its method has no such unit."""
    try:
        return found(service, need)
    except HTTPError as refusal:
        # A unit that was found and then fails its proof is a fault, and not a missing unit.
        if refusal.code not in (400, 422) or "/v1/design?" not in refusal.url:
            raise
        return None


def side_by_side() -> None:
    """Prints the LUT4s of each whole unit, and then the DSP blocks and ROM bits that it takes instead."""
    with serve() as service:
        for need in NEEDS:
            in_logic = {name: best(service, f"{need}&method={name}&{IN_LOGIC}") for name in METHODS}
            queries = {name: report["query"] for name, report in in_logic.items() if report}
            counts = synthesised(service, list(queries.values()))
            print(need, dict(zip(queries, counts, strict=True)), flush=True)
            for name in METHODS[:2]:
                if report := best(service, f"{need}&method={name}&multipliers=dsp"):
                    print(
                        f"    {name}:",
                        {it: report["cost"][it] for it in ["dsp_blocks", "rom_bits", "latency"]},
                    )

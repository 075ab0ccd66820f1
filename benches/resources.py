"""Fits the weights of `cost.resources` to Yosys, and tries the estimate on other units."""

import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from families import FAMILIES
from samples import Sample, pool, recurrences, samples
from service import serve

# The seed of each pool of designs, and its size.
FITTED = (2, 120)
HELD_OUT = (3, 50)
FITTED_RECURRENCES = (2, 40)
HELD_OUT_RECURRENCES = (3, 20)
TOLERANCE = 0.2
WEIGHTS_FILE = Path(__file__).parents[1] / "crates/rsqrt-hdl/src/resources/weights.rs"
# So that a unit of a few cells does not outweigh the rest.
LEAST_WEIGHTED = 30
# How far a count moves with the order of the same signals.
NOISE = 0.03
# How much a weight's distance from its start counts for, beside one unit's relative error.
# It decides the weights of kinds that few units have.
PULL = 0.15

# The weights that a fit starts from: the LUTs and the gate equivalents in each kind's structure.
LOGIC = {
    "Gates": (1, 0),
    "WideGates": (0, 0),
    "GateWires": (0, 1),
    "InnerGates": (0, 0),
    "Masks": (0, 1),
    "ResetMasks": (0, 1),
    "Inverters": (1, 0.5),
    "Chains": (0, 0),
    "AdderColumns": (1, 7),
    "CarryColumns": (0.5, 1),
    "IdleColumns": (0, 0),
    "SumBits": (0, 2),
    "Subtrahends": (0, 0),
    "FullAdders": (2, 7),
    "BlockAdderColumns": (0, 0),
    "TileAdderColumns": (1, 0),
    "RowBits": (1, 4),
    "AddedRowBits": (0, 0),
    "ProductBits": (0.8, 1),
    "ProductAdders": (2, 7),
    "SquareAdders": (2, 6),
    "ScaleAdders": (3, 7),
    "SmallLeaves": (1, 3),
    "Leaves": (1, 2),
    "WideLeaves": (0, 0),
    "FifthChoices": (0.5, 2),
    "SixthChoices": (0.5, 2),
    "HigherChoices": (1, 2),
    "TableMasks": (0.2, 1),
    "GatedLeaves": (0, 0),
    "RamMultiplexers": (1, 0),
    "ShiftRegisters": (1, 0),
    "LowResets": (0, 0),
}
# The same for the kinds that only a recurrence has. They are fitted last, with the other weights fixed.
OF_STEPS = {
    "StepColumns": (1, 7),
    "StepCarryColumns": (1, 3),
    "RegisteredRestorers": (0.5, 2),
    "Restorers": (1, 2),
    "StateRegisters": (0, 0),
}
# Where they differ for 6-input LUTs.
IN_WIDE_LUTS = {
    "SmallLeaves": 0.0,
    "Leaves": 0.0,
    "WideLeaves": 1.0,
    "FifthChoices": 0.0,
    "SixthChoices": 0.0,
    "HigherChoices": 0.3,
    "TableMasks": 0.0,
    "RamMultiplexers": 0.4,
    "FullAdders": 1.0,
    "CarryColumns": 0.3,
}
WITH_WIDE_LUTS = ["xilinx7", "ultrascale", "cyclone5"]
REGISTERS = [
    "Registers",
    "ProductRegisters",
    "SecondProductRegisters",
    "PartialProductRegisters",
    "OperandRegisters",
    "BlockSumRegisters",
    "MovedRegisters",
]
GATES_OF_REGISTERS = dict.fromkeys(REGISTERS, 4.0) | {"Enables": 2.0}
# These may be below zero, as each corrects the weight of another kind.
CORRECTIONS = {
    "WideGates",
    "InnerGates",
    "Chains",
    "BlockAdderColumns",
    "AddedRowBits",
    "Subtrahends",
    "StateRegisters",
}


def logic_of(family: str) -> str:
    return "gate_equivalents" if family == "asic" else "luts"


def first_weights(family: str) -> dict[str, float]:
    start = {name: float(pair[family == "asic"]) for name, pair in LOGIC.items()}
    return start | (
        GATES_OF_REGISTERS if family == "asic" else IN_WIDE_LUTS if family in WITH_WIDE_LUTS else {}
    )


def counts(drawn: list[Sample]) -> list[dict[str, int]]:
    command = "cargo run --quiet --release --locked --package rsqrt-hdl --example resource_counts"
    given = "\n".join(f"{it.design} {it.options}" for it in drawn)
    lines = subprocess.check_output(command.split(), input=given, text=True).splitlines()
    return [{name: int(count) for name, count in (it.split("=") for it in line.split())} for line in lines]


def fit(
    rows: list[dict[str, int]],
    found: list[int],
    start: dict[str, float],
    fixed: dict[str, float] | None = None,
) -> dict[str, float]:
    """For the least sum of relative errors, so that the few units that synthesis collapses count little."""
    scale = np.maximum(found, LEAST_WEIGHTED)
    known = np.array([sum(row[name] * weight for name, weight in (fixed or {}).items()) for row in rows])
    matrix = np.array([[row[name] for name in start] for row in rows]) / scale[:, None]
    first, wanted = np.array(list(start.values())), (np.array(found) - known) / scale
    pull = np.diag(PULL / np.maximum(first, 1))
    may_be_negative = np.array([name in CORRECTIONS for name in start])
    weights, is_free = first, np.full(len(first), True)
    for _ in range(60):
        emphasis = (np.maximum(np.abs(matrix @ weights - wanted), NOISE) / TOLERANCE) ** -0.5
        left, right = (
            np.vstack([matrix * emphasis[:, None], pull]),
            np.append(wanted * emphasis, pull @ first),
        )
        weights = np.zeros(len(first))
        weights[is_free] = np.linalg.lstsq(left[:, is_free], right)[0]
        if (wrong := np.where(may_be_negative, 0, weights)).min() < 0:
            is_free[wrong.argmin()] = False
    return dict(zip(start, weights, strict=True))


def table(name: str, columns: list[dict[str, float]]) -> str:
    kinds = dict.fromkeys(kind for column in columns for kind in column)
    rows = (
        f"    (Count::{kind}, [{', '.join(f'{it.get(kind, 0) + 0:.2f}' for it in columns)}]),\n"
        for kind in kinds
    )
    return f"pub(super) const {name}: &[Weights] = &[\n{''.join(rows)}];\n"


def weights() -> None:
    """Rewrites the source file of the weights."""
    logic, registers = [], []
    with serve() as service:
        designs = pool(service, *FITTED)
        for family in FAMILIES:
            drawn = samples(service, family, designs)
            rows = counts(drawn)
            logic.append(fit(rows, [it.found[logic_of(family)] for it in drawn], first_weights(family)))
            registers.append(
                fit(rows, [it.found["flip_flops"] for it in drawn], dict.fromkeys(REGISTERS, 1.0))
            )
            stepped = recurrences(service, family, *FITTED_RECURRENCES)
            start = {name: float(pair[family == "asic"]) for name, pair in OF_STEPS.items()}
            logic[-1] |= fit(
                counts(stepped), [it.found[logic_of(family)] for it in stepped], start, logic[-1]
            )
            print(f"{family}: fitted to {len(drawn) + len(stepped)} units", flush=True)
    WEIGHTS_FILE.write_text(
        "//! The weight of each count. `benches/run.sh resource-weights` fits them to Yosys, "
        "and writes this file.\n//!\n"
        f"//! The columns are {', '.join(FAMILIES)}.\n\nuse super::counts::{{Count, Weights}};\n\n"
        f"/// In LUTs, or for standard cells in gate equivalents.\n{table('LOGIC', logic)}\n"
        f"{table('FLIP_FLOPS', registers)}"
    )


def is_near(estimate: Any, found: dict[str, int], name: str) -> bool:
    return bool(abs(estimate[name] - found[name]) <= TOLERANCE * found[name])


def estimate() -> None:
    """With the weights that the binary has."""
    with serve() as service:
        designs = pool(service, *HELD_OUT, without=dict(pool(service, *FITTED)))
        compare(lambda family: samples(service, family, designs))


def estimate_of_recurrences() -> None:
    with serve() as service:
        compare(lambda family: recurrences(service, family, *HELD_OUT_RECURRENCES))


def compare(drawn_for: Callable[[str], list[Sample]]) -> None:
    """A Cyclone V's block RAMs are left out, as Yosys maps none."""
    shortfalls = []
    print("| device | units | LUTs or gates near | median error | flip-flops near | DSP exact | RAM exact |")
    for family in FAMILIES:
        drawn, logic = drawn_for(family), logic_of(family)
        near = [sum(is_near(it.estimate, it.found, name) for it in drawn) for name in (logic, "flip_flops")]
        blocks = ["dsp_blocks"] + ["block_rams"] * (family != "cyclone5")
        exact = [sum(it.estimate[name] == it.found[name] for it in drawn) for name in blocks]
        median = np.median([abs(it.estimate[logic] / max(it.found[logic], 1) - 1) for it in drawn])
        print(
            "|",
            " | ".join(map(str, [family, len(drawn), near[0], f"{median:.1%}", near[1], *exact])),
            "|",
            flush=True,
        )
        shortfalls += [family] * (min(near + exact) < 0.9 * len(drawn))
    assert not shortfalls, shortfalls

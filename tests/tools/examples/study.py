"""Checks that our rows in docs/paper.md are those of the CSV files in the folder given."""

import csv
import math
import sys
from pathlib import Path

PAGE = Path(__file__).parents[3] / "docs/paper.md"
# The page counts in the paper's ULP, which is two of ours.
PAPER_ULP_PER_ULP = 0.5


def rows(name, **wanted):
    with open(Path(sys.argv[1], name + ".csv")) as file:
        return [row for row in csv.DictReader(file) if all(row[key] == str(wanted[key]) for key in wanted)]


def cells(found, column, spelling=".3f", scale=1):
    assert found
    return " | ".join(format(float(row[column]) * scale, spelling) for row in found)


def expected_lines():
    yield cells(rows("table-1"), "mean_iterations")
    for name, address_bits in [("table-2", 12), ("table-3", 12), ("table-3", 11)]:
        for suffix, kind in [("", "hold"), ("-tolerance-24", "hold"), ("", "linear")]:
            yield cells(rows(name + suffix, address_bits=address_bits, interpolation=kind), "mean_iterations")
    for kind in ["hold", "linear"]:
        for iteration in [1, 2]:
            yield cells(rows("table-2", interpolation=kind), f"max_error_{iteration}", ".2f", 2**23)
    for name, column, scale, sizes in [
        ("figure-4", "mean_error_1", 2**23, [12, 14, 16]),
        ("figure-5", "mean_iterations", 1, [14, 16]),
        ("figure-7", "mean_ulp", PAPER_ULP_PER_ULP, [11, 12, 16]),
        ("figure-8", "mean_iterations", 1, [16]),
    ]:
        for size in sizes:
            for kind in ["hold", "linear"]:
                yield cells(rows(name, address_bits=size, interpolation=kind), column, scale=scale)
    steps = rows("figure-2")
    bits = [float(steps[0]["seed_accuracy_bits"])]
    bits += [-math.log2(float(steps[0][f"max_error_{iteration}"])) for iteration in [1, 2, 3]]
    yield " | ".join(f"{value:.1f}" for value in bits)
    yield cells(steps[:4], "max_ulp", ".2f", PAPER_ULP_PER_ULP)
    for name in ["claim-single", "claim-double"]:
        errors = [float(row["max_ulp"]) * PAPER_ULP_PER_ULP for row in rows(name)]
        yield f"{min(errors):.1f} to {max(errors):.1f} ULP"


diverging = [
    path.name
    for path in Path(sys.argv[1]).glob("*.csv")
    for row in rows(path.stem)
    if float(row["diverged_fraction"])
]
assert not diverging, diverging
missing = [line for line in expected_lines() if f"| {line} |" not in PAGE.read_text()]
assert not missing, "docs/paper.md lacks:\n" + "\n".join(missing)

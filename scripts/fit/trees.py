"""Grows the trees that correct the sum of the findings. scripts/fit/trees.ts runs it.

usage: trees.py EXAMPLES DIRECTIONS TREES

EXAMPLES is a matrix of 32-bit floats with a row for each pair: its label, its weight, the sum of its findings, and
its inputs. DIRECTIONS gives -1, 0 or 1 for each input, with commas between. The trees are printed as JSON.
"""

import json
import math
import sys
from typing import Any

import lightgbm
import numpy

SETTINGS: dict[str, Any] = {
    "objective": "binary",
    "learning_rate": 0.2,
    "num_leaves": 20,
    "max_depth": 7,
    "min_data_in_leaf": 25,
    "min_sum_hessian_in_leaf": 2,
    "lambda_l2": 5,
    "max_delta_step": 3,
    "feature_fraction": 0.6,
    "monotone_constraints_method": "intermediate",
    "use_missing": False,
    "deterministic": True,
    "force_row_wise": True,
    "seed": 1,
    "verbosity": -1,
}


def convert(node: dict[str, Any]) -> tuple[Any, float, float]:
    """Gives the node as src/match/trees.ts reads it, the mean of its leaves, and their weight."""
    if "leaf_value" in node:
        return round(node["leaf_value"], 3), node["leaf_value"], node.get("leaf_weight", 1)
    low, low_value, low_weight = convert(node["left_child"])
    high, high_value, high_weight = convert(node["right_child"])
    weight = low_weight + high_weight
    value = (low_value * low_weight + high_value * high_weight) / weight
    # Rounded down, since a limit just under zero must stay under it.
    limit = math.floor(node["threshold"] * 1e5) / 1e5
    return [round(value, 3), node["split_feature"], limit, low, high], value, weight


def main(path: str, directions: str, count: str) -> None:
    constraints = [int(direction) for direction in directions.split(",")]
    rows = numpy.fromfile(path, dtype=numpy.float32).reshape(-1, 3 + len(constraints))
    labels, weights, sums = rows[:, :3].T.copy()
    data = lightgbm.Dataset(rows[:, 3:].copy(), label=labels, weight=weights, init_score=sums)
    booster = lightgbm.train({**SETTINGS, "monotone_constraints": constraints}, data, num_boost_round=int(count))
    json.dump([convert(tree["tree_structure"])[0] for tree in booster.dump_model()["tree_info"]], sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])

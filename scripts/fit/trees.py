"""Grows the trees of one level. scripts/fit/grow.ts runs it.

usage: trees.py EXAMPLES DIRECTIONS TREES LEAVES INTERCEPT

EXAMPLES is a matrix of 32-bit floats with a row for each pair: its label, its weight and its inputs, which are whole
numbers. DIRECTIONS gives -1, 0 or 1 for each input, with commas between. INTERCEPT is added to the first tree.
The trees are printed as JSON.
"""

import json
import math
import sys
from typing import Any

import lightgbm
import numpy

SETTINGS: dict[str, Any] = {
    "objective": "binary",
    "max_depth": 8,
    "min_data_in_leaf": 20,
    "min_sum_hessian_in_leaf": 0.5,
    "lambda_l2": 5,
    "max_delta_step": 3,
    "feature_fraction": 0.7,
    "max_bin": 31,
    "monotone_constraints_method": "intermediate",
    "use_missing": False,
    "deterministic": True,
    "force_col_wise": True,
    "seed": 1,
    "verbosity": -1,
}


def learning_rate(tree: int) -> float:
    """The first trees take long steps, so that a pair with no hope is known after a few of them."""
    return 0.35 if tree < 16 else 0.09


def convert(node: dict[str, Any], shift: float) -> Any:
    """Gives the node as src/match/model/forest.ts reads it."""
    if "leaf_value" in node:
        return round(node["leaf_value"] + shift, 3)
    limit = math.floor(node["threshold"])
    return [node["split_feature"], limit, convert(node["left_child"], shift), convert(node["right_child"], shift)]


def main(path: str, directions: str, count: str, leaves: str, intercept: str) -> None:
    constraints = [int(direction) for direction in directions.split(",")]
    rows = numpy.fromfile(path, dtype=numpy.float32).reshape(-1, 2 + len(constraints))
    labels, weights = rows[:, :2].T.copy()
    booster = lightgbm.train(
        {**SETTINGS, "num_leaves": int(leaves), "learning_rate": learning_rate(0), "monotone_constraints": constraints},
        lightgbm.Dataset(rows[:, 2:].copy(), label=labels, weight=weights),
        num_boost_round=int(count),
        callbacks=[lightgbm.reset_parameter(learning_rate=learning_rate)],
    )
    trees = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
    json.dump([convert(tree, 0 if at else float(intercept)) for at, tree in enumerate(trees)], sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])

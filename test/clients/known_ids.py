"""Puts ids that exist into most of schemathesis's valid requests, which would otherwise all end in 404."""

import random

import schemathesis

RECORDS = [f"crm:A-{number}" for number in range(1, 9)] + ["suppliers:00104", "suppliers:00412"]
KNOWN = {
    **{key: [*RECORDS, "C1", "C3", "L2", "F1"] for key in ["id", "a", "b", "parent", "ids"]},
    **dict.fromkeys(["record", "records"], RECORDS),
    "questions": ["company-1-2", "location-3-4", "family-1-6"],
}
chance = random.Random(1)


def replaced(name, value):
    if isinstance(value, list):
        return [replaced(name, item) for item in value]
    return chance.choice(KNOWN[name]) if name in KNOWN and isinstance(value, str) else value


@schemathesis.hook
def before_call(context, case, **_):
    is_valid = case.meta is not None and case.meta.generation.mode.is_positive
    for given in (case.query, case.body):
        if is_valid and isinstance(given, dict) and "job" not in case.path and chance.random() < 0.8:
            given.update({name: replaced(name, value) for name, value in given.items()})
    # The later requests need the records.
    if isinstance(case.body, dict) and case.path.endswith(("/delete", "/remove")) and is_valid:
        case.body["dryRun"] = True

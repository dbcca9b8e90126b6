"""Reconciles three names with the `reconciler` client: python reconcile.py ENDPOINT"""

import sys

import pandas as pd
from reconciler import reconcile

leads = pd.DataFrame(
    {"name": ["harbor dental llc", "NORVALE PACKAGING LTD", "Okendale"], "country": ["US", "United Kingdom", "GB"]}
)
found = reconcile(
    leads["name"], "company", property_mapping={"country": leads["country"]}, reconciliation_endpoint=sys.argv[1]
)
assert [name.split()[0] for name in found["name"]] == ["Harbor", "Norvale", "Okendale"], found
assert list(found["match"])[:2] == [True, True], found
assert set(found["type_id"]) == {"company"}, found

#!/usr/bin/env bash
# Points other people's clients at a server of our own. They are listed in test/clients/requirements.txt.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'kill "${server:-}" 2>/dev/null || true; rm -rf "$work"' EXIT
cd "$work"
export PYTHONDONTWRITEBYTECODE=1
cli=$root/dist/bin/firmgraph.js
token() { node "$cli" token create "$1" --role "$1" | grep -o 'fg_[A-Za-z0-9_-]*' | head -1; }

node "$cli" ingest "$root"/examples/{crm,suppliers}.csv >/dev/null 2>&1
reader=$(token reader)
admin=$(token admin)
node "$cli" serve --port 0 --require-token --log-level error >url &
server=$!
for _ in $(seq 100); do [ -s url ] || sleep 0.1; done
url=$(grep -o 'http://[^ ,]*' url)

FIRMGRAPH_TOKEN=$reader python "$root/examples/search.py" "$url" "harbor dental" | grep 'Harbor Dental'
python "$root/test/clients/reconcile.py" "$url/reconcile/token/$reader"
SCHEMATHESIS_HOOKS=known_ids PYTHONPATH=$root/test/clients \
  schemathesis --config-file "$root/test/clients/schemathesis.toml" run "$url/openapi.json" \
  --header "Authorization: Bearer $admin" --seed "${PROPERTY_SEED:-1}" --max-examples $((20 * ${PROPERTY_SCALE:-1})) --warnings off
node "$cli" check

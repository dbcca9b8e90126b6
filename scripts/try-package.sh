#!/usr/bin/env bash
# Installs the packed package outside the checkout, and uses it as a user would.
# With --git it installs from this repository's git URL instead, which builds it from the last commit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'kill "${server:-}" 2>/dev/null || true; rm -rf "$work"' EXIT
cd "$work"
echo '{ "type": "module", "private": true }' >package.json

if [ "${1:-}" = --git ]; then
  npm install --silent "git+file://$root"
else
  npm install --silent --ignore-scripts "./$(npm pack --silent --ignore-scripts "$root" | tail -1)"
  # The checkout has compiled SQLite already, and compiling it again would take minutes.
  cp -r "$root/node_modules/better-sqlite3/build" node_modules/better-sqlite3/
fi

printf 'name,website\nAcme,acme.com\nAcme Ltd,acme.com\n' >firms.csv
npx firmgraph ingest firms.csv 2>/dev/null | grep -q '1 company'
npx firmgraph export companies --out companies.xlsx
node node_modules/.bin/firmgraph serve --port 0 --log-level error >url &
server=$!
for _ in $(seq 100); do [ -s url ] || sleep 0.1; done

cat >use.ts <<'SCRIPT'
import { Firmgraph } from "firmgraph";
import { createClient } from "firmgraph/client";

const url = process.argv[2];
const local: string = new Firmgraph("firmgraph.db").search({ query: "acme" }).items[0].name;
const client = createClient({ url });
const { companies } = await client.decisions.split.mutate({ records: [(await client.companies.get.query({ id: "C1" })).records.items[0].ref] });
// @ts-expect-error: without real types, this line would pass
companies[0].nothing;
const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())?.[1];
const described = await (await fetch(`${url}/openapi.json`)).text();
if (local !== "Acme" || !described.includes('"Company"') || companies.length !== 2 || !script || !(await fetch(url + script)).ok) throw new Error("The package does not work.");
SCRIPT
"$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 --types node --skipLibCheck use.ts
node use.js "$(grep -o 'http://[^ ,]*' url)"

# A bundler for browsers fails on Node's modules, and its list of inputs shows any of the server's code.
echo 'export * from "firmgraph/client";' >browser.js
"$root/node_modules/.bin/esbuild" browser.js --bundle --platform=browser --outfile=bundle.js --metafile=inputs.json --log-level=error
if grep -q 'firmgraph/dist/src' inputs.json; then
  echo "The client pulls server code into a browser bundle." >&2
  exit 1
fi

installed=$work/node_modules/firmgraph
PATH=$work/node_modules/.bin:$PATH
"$root/node_modules/.bin/tsx" "$root/scripts/follow-manual.ts" --examples "$installed/examples" \
  "$installed/README.md" "$installed"/docs/walkthroughs/*.md

firmgraph spark "$installed"/examples/{crm,suppliers}.csv --master 'local[2]' --out resolved 2>spark.log || { cat spark.log >&2; exit 1; }
firmgraph import resolved --db imported.db
firmgraph check --db imported.db
firmgraph search norvale packaging --db imported.db | grep 'Norvale Packaging'
echo "The installed package works."

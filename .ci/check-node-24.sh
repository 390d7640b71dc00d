#!/usr/bin/env bash
# Runs the baseline on this Node and on Node 24, in the folder $1, and compares every Arrow file.
set -euo pipefail
mkdir -p "$1"
npm install --silent --no-audit --no-fund --prefix "$1" "node-$(node -p 'process.platform + "-" + process.arch')@24"
newer=$(echo "$1"/node_modules/node-*/bin/node)
node dist/bin/hedgelab.js run scenarios/baseline.yaml --out "$1/here" >/dev/null
"$newer" dist/bin/hedgelab.js run scenarios/baseline.yaml --out "$1/there" >/dev/null
grep -q '"nodeVersion": "24' "$1/there/run.json"
for file in summary errors paths histograms; do cmp "$1/here/$file.arrow" "$1/there/$file.arrow"; done
echo "Node $(node -v) and $("$newer" -v) write identical files."

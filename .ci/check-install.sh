#!/usr/bin/env bash
# Installs the package as users do, into two folders under $1, and uses it there.
set -euo pipefail
checkout=$PWD
tarball="$1/$(npm pack --silent --pack-destination "$1")"
tar -tzf "$tarball" package/dist/kernel.wasm >/dev/null

use() {
  mkdir "$1" && cd "$1"
  echo '{ "type": "module", "private": true }' >package.json
  npm install --silent --no-audit --no-fund "${@:2}"
  test ! -e node_modules/assemblyscript
  npx hedgelab init
  npx hedgelab run scenario.yaml --paths 2000 >/dev/null
  rm results/scenario/report.html
  npx hedgelab report results/scenario
  test -s results/scenario/report.html

  cp "$checkout/.ci/consumer.ts" .
  npm install --silent --no-audit --no-fund typescript@5 @types/node@20
  npx tsc --strict --exactOptionalPropertyTypes --module nodenext --target es2022 consumer.ts
  node consumer.js
}

# Without scripts, to show that the tarball needs no compiler.
(use "$1/from tarball" --ignore-scripts "$tarball")
(use "$1/from git" "git+file://$checkout")

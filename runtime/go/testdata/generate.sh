#!/usr/bin/env bash
# Rewrites this module's generated code. It needs `npm run build`.
set -euo pipefail
cd "$(dirname "$0")/../../.."

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cp -r proto/errwire runtime/go/testdata/{shop,standalone} "$work"

tool() { go -C test/interop/catalog/go tool -n "$1"; }

# generate <folder> [option of protoc-gen-errwire]
generate() {
  local to='"out": "runtime/go", "opt": ["module=errwire"'
  node_modules/.bin/buf generate "$work" --path "$work/$1" --template '{"version": "v2", "plugins": [
    {"local": "'"$(tool protoc-gen-go)"'", '"$to"']},
    {"local": "'"$(tool protoc-gen-go-grpc)"'", '"$to"']},
    {"local": ["node", "dist/esm/src/plugin/main.js"], '"$to"', "target=go,'"${2:-}"'"]}
  ]}'
}

generate errwire
generate shop runtime=errwire
generate standalone

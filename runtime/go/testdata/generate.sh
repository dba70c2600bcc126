#!/usr/bin/env bash
# Rewrites this module's generated code. It needs `npm run build`, and protoc-gen-go and protoc-gen-go-grpc on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../../.."

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cp -r proto/errwire runtime/go/testdata/{shop,standalone} "$work"

# generate <folder> [option of protoc-gen-errwire]
generate() {
  local to='"out": "runtime/go", "opt": ["module=errwire"'
  node_modules/.bin/buf generate "$work" --path "$work/$1" --template '{"version": "v2", "plugins": [
    {"local": "protoc-gen-go", '"$to"']},
    {"local": "protoc-gen-go-grpc", '"$to"']},
    {"local": ["node", "dist/esm/src/plugin/main.js"], '"$to"', "target=go,'"${2:-}"'"]}
  ]}'
}

generate errwire
generate shop runtime=errwire
generate standalone

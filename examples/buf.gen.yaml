# From the repository's root, after a build: buf generate --template examples/buf.gen.yaml
version: v2
plugins:
  # In your own project: local: protoc-gen-errwire
  - local: [node, dist/esm/src/plugin/main.js]
    out: examples/gen
    opt: [target=ts]
inputs:
  - directory: examples/proto

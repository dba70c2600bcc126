version: v2
plugins:
  - local: [go, tool, protoc-gen-go]
    out: .
    opt: [module=languages]
  - local: [go, tool, protoc-gen-go-grpc]
    out: .
    opt: [module=languages]
  # In your own project: local: protoc-gen-errwire
  - local: [node, ../../dist/esm/src/plugin/main.js]
    out: .
    opt: [target=go, runtime=errwire, module=languages]
  - local: [node, ../../dist/esm/src/plugin/main.js]
    out: build/python
    opt: [target=python, runtime=errwire]
  - local: [node, ../../dist/esm/src/plugin/main.js]
    out: build/ts
inputs:
  - directory: proto

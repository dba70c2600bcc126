version: v2
plugins:
  - local: [go, tool, protoc-gen-go]
    out: gen
    opt:
      - paths=source_relative
      - Merrwire/v1/envelope.proto=interop/gen/errwire/v1;errwirev1
  - local: [go, tool, protoc-gen-go-grpc]
    out: gen
    opt:
      - paths=source_relative
      - Merrwire/v1/envelope.proto=interop/gen/errwire/v1;errwirev1
  - local: [go, tool, protoc-gen-grpc-gateway]
    out: gen
    opt:
      - paths=source_relative
      - generate_unbound_methods=true
      - Merrwire/v1/envelope.proto=interop/gen/errwire/v1;errwirev1
inputs:
  - directory: ../../../proto
    paths:
      - ../../../proto/errwire/v1/envelope.proto
  - directory: ../../proto

version: v2
plugins:
  - local: protoc-gen-es
    out: test/gen/es
    opt: [target=js, import_extension=js]
    exclude_types: [users.v1]
  - local: protoc-gen-ts_proto
    out: test/gen/ts-proto
    opt: [outputServices=grpc-js, outputJsonMethods=false, esModuleInterop=true, emitImportedFiles=false]
    # The docs test takes users.ts alone, so it must import no other generated file.
    exclude_types: [users.v1.UserNotFound, users.v1.QuotaExceeded, users.v1.InvalidId]
inputs:
  - directory: .
    paths: [test/proto/probe, examples/proto/users]

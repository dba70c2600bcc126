// Compiled outside the checkout, once as an ES module and once as CommonJS.
import { fork } from "node:child_process";
import {
  credentials,
  makeClientConstructor,
  Server,
  ServerCredentials,
  type sendUnaryData,
} from "@grpc/grpc-js";
import { as, Code, defineError, detail, findDetail, framesOf, is, sentinel, wrap } from "errwire";
import { RetryInfoSchema } from "errwire/details";
import { withRichErrors } from "errwire/grpc";

const ErrBusy = sentinel({ domain: "example.com", reason: "BUSY", code: Code.UNAVAILABLE, message: "busy" });
class Quota extends defineError({
  domain: "example.com",
  reason: "QUOTA",
  fields: { limit: "number" },
  message: "quota",
}) {}

const same = (bytes: Buffer): Buffer => bytes;
const service = {
  get: {
    path: "/example.Service/Get",
    requestStream: false,
    responseStream: false,
    requestSerialize: same,
    requestDeserialize: same,
    responseSerialize: same,
    responseDeserialize: same,
  },
};

function get(_call: unknown, callback: sendUnaryData<Buffer>): void {
  const details = [detail(RetryInfoSchema, { retryDelay: { nanos: 5 } })];
  callback(wrap(new Quota({ limit: 60 }), "checking", { kind: ErrBusy, details }));
}

if (process.send) {
  const server = new Server();
  server.addService(service, withRichErrors({ get }, { audience: "internal" }));
  server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (_err, port) => process.send?.(port));
  process.on("disconnect", () => process.exit());
} else {
  fork(process.argv[1]).on("message", (port) => {
    const client = new (makeClientConstructor(service, "Service"))(
      `127.0.0.1:${port}`,
      credentials.createInsecure(),
    );
    client.get(Buffer.alloc(0), (err: unknown) => {
      const limit: number | undefined = as(err, Quota)?.fields.limit;
      console.log(
        [
          is(err, ErrBusy),
          limit,
          findDetail(err, RetryInfoSchema)?.retryDelay?.nanos,
          framesOf(err)[0].function,
        ].join(),
      );
      process.exit();
    });
  });
}

import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { StringValueSchema } from "@bufbuild/protobuf/wkt";
import { Client, credentials } from "@grpc/grpc-js";

/** One unary call by plain grpc-js, in bytes. It rejects with grpc-js's own error. */
export function callBytes(address, path, request) {
  const client = new Client(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  return new Promise((resolve, reject) => {
    const same = (bytes) => Buffer.from(bytes);
    // Temporal refuses a long poll that has none.
    const deadline = Date.now() + 50_000;
    client.makeUnaryRequest(path, same, same, request, { deadline }, (err, reply) =>
      err ? reject(err) : resolve(reply),
    );
  }).finally(() => client.close());
}

/** The same for a protobuf-es method. */
export async function call(address, { parent, name, input, output }, init) {
  const request = toBinary(input, create(input, init));
  return fromBinary(output, await callBytes(address, `/${parent.typeName}/${name}`, request));
}

/** The method of the server in cockroach/. Its messages have the shape of a StringValue. */
export const ECHO = {
  parent: { typeName: "grpc.Echoer" },
  name: "Echo",
  input: StringValueSchema,
  output: StringValueSchema,
};

/** The error of a call that must fail. */
export const failure = (pending) =>
  pending.then(
    () => Promise.reject(new Error("the call succeeded")),
    (err) => err,
  );

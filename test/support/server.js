// A grpc-js server that fails in the way each request asks for.
import { once } from "node:events";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { toBinary } from "@bufbuild/protobuf";
import { wrap } from "errwire";
import { StatusSchema } from "errwire/details";
import { withRichErrors } from "errwire/grpc";
import { cases, metadata, violations } from "./cases.js";
import { host, recording } from "./child.js";
import { ErrLocked } from "./declarations.js";
import { listen } from "./probe.js";

const finish = (call, callback) => (callback ? callback(null, { text: "ok" }) : call.end());
const report = (call, callback, err) => (callback ? callback(err) : call.emit("error", err));

const ways = {
  ok: finish,
  throw(_call, _callback, make) {
    throw make();
  },
  async reject(_call, _callback, make) {
    await sleep(0);
    throw make();
  },
  report: (call, callback, make) => report(call, callback, make()),
  later: (call, callback, make) => void setTimeout(() => report(call, callback, make())),
  emit: (call, _callback, make) => void setTimeout(() => call.emit("error", make())),
  destroy: (call, _callback, make) => void setTimeout(() => call.destroy(make())),
  destroyFirst(call, _callback, make) {
    call.destroy();
    throw make();
  },
  trailers: (_call, callback, make) => callback(make(), null, metadata({ "x-given": "2" })),
  bigTrailers: (_call, callback, make) => callback(make(), null, metadata({ "x-given": "t".repeat(2000) })),
  ownDetails(_call, callback, make) {
    const details = [{ $typeName: "google.protobuf.Any", ...violations(1) }];
    const status = toBinary(StatusSchema, { $typeName: "google.rpc.Status", code: 3, message: "", details });
    callback(make(), null, metadata({ "grpc-status-details-bin": Buffer.from(status) }));
  },
  async loop(call, _callback, make) {
    for await (const _ of call) throw make();
  },
  async pipeline(call, _callback, make) {
    async function* replies() {
      yield { text: "piped" };
      await sleep(5);
      throw make();
    }
    await pipeline(Readable.from(replies()), call);
  },
  async stopsReading(call, callback) {
    await pipeline(call, async (requests) => {
      for await (const request of requests) return request;
    });
    await sleep(5);
    finish(call, callback);
  },
  async sinkFails(call, callback, make) {
    const sink = new Writable({
      objectMode: true,
      write: (_chunk, _encoding, done) => done(new Error("sink")),
    });
    await pipeline(call, sink).catch(() => sleep(5));
    callback(make());
  },
  destroyHeard(call, _callback, make) {
    call.on("error", () => {}).destroy(make());
  },
  endsWithTrailers(call, _callback, make) {
    call.emit("error", make());
    call.end(metadata({ "x-given": "2" }));
  },
  twice(call, callback, make) {
    const err = make();
    report(call, callback, err);
    if (!callback) call.write({ text: "too late" });
    throw err;
  },
  async afterEnd(call, callback, make) {
    finish(call, callback);
    await sleep(20);
    throw make();
  },
  async afterCancel(call, _callback, make) {
    call.sendMetadata(metadata({ "x-started": "1" }));
    await once(call, "cancelled");
    throw make();
  },
};

class Probe {
  #ways = ways;

  handle(call, callback) {
    const { error, how, size, replies } = call.request ?? JSON.parse(call.metadata.get("x-request")[0]);
    for (let i = 0; !callback && i < replies; i++) call.write({ text: `reply ${i}` });
    return this.#ways[how || "throw"](call, callback, () => cases[error](size));
  }
  unary(call, callback) {
    return this.handle(call, callback);
  }
  clientStream(call, callback) {
    return this.handle(call, callback);
  }
  serverStream(call) {
    return this.handle(call);
  }
  bidi(call) {
    return this.handle(call);
  }
}

const fail = () => {
  throw new Error("hook broke");
};

const hooksWith = (onError) => ({
  recording: { onError },
  silent: { onError() {} },
  default: {},
  byHeader: { onError, audience: (call) => call.metadata.get("x-audience")[0] },
  mapping: { onError, mapError: (err) => (err?.code === 11000 ? wrap(err, { kind: ErrLocked }) : undefined) },
  throwing: { audience: fail, mapError: fail, onError: fail },
  rejecting: { audience: async () => fail(), mapError: async () => fail(), onError: async () => fail() },
});

await host(({ hooks = "recording", ...options }, record) =>
  listen(withRichErrors(new Probe(), { ...options, ...hooksWith(recording(record))[hooks] })),
);

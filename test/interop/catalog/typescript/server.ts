import * as grpc from "@grpc/grpc-js";
import { wrap } from "errwire";
import { withRichErrors } from "errwire/grpc";
import { Failed as FrontFailed } from "./odd/front/child_errwire.js";
import { FailedTwice, Keywords } from "./odd/in/2-names_errwire.js";
import { Hostile } from "./odd/text/text_errwire.js";
import { service } from "./service.js";
import { CardRefused, Embargoed, NoCredit } from "./shop/v1/changed_errwire.js";
import { Recalled } from "./shop/v1/recall_errwire.js";
import { Cart_HTTPTimeout, ItemGone, Lists, Scalars, SoldOut } from "./shop/v1/shop_errwire.js";

const at = new Date("2030-01-02T03:04:05.670Z");

const errors: Record<string, () => Error> = {
  parent: () => new ItemGone(),
  child: () => new SoldOut({ leftInStock: 2, sku: "tea" }),
  wrapped: () => wrap(new SoldOut({ leftInStock: 2, sku: "tea" }), "buying"),
  nested: () => new Cart_HTTPTimeout(),
  scalars: () =>
    new Scalars({
      text: 'é "🙂"',
      flag: true,
      i32: -2147483648,
      u32: 4294967295,
      s32: -3,
      f32: 4,
      sf32: -5,
      i64: -9223372036854775808n,
      u64: 18446744073709551615n,
      s64: -9007199254740993n,
      f64: 9007199254740993n,
      sf64: -6n,
      single: 0.1,
      ratio: 1e21,
      blob: new Uint8Array([251, 255]),
      tier: "TIER_GOLD",
      at,
      set: 0,
    }),
  zeros: () => new Scalars(),
  lists: () =>
    new Lists({
      texts: ["a", '"<é>"', "", "null"],
      flags: [true, false],
      counts: [1, -2],
      ids: [9007199254740993n, 0n],
      ratios: [2, 1.5e-7, 0.00001, Number.NaN, Infinity, -Infinity],
      blobs: [new Uint8Array([251, 255]), new Uint8Array(0)],
      tiers: ["TIER_GOLD", "TIER_UNSPECIFIED"],
      times: [at, new Date(0)],
    }),
  edition: () => new Recalled({ note: "glass" }),
  lacking: () => new NoCredit({ owed: 5, dropped: "x", retyped: "five" }),
  former: () => new CardRefused({ bank: "north" }),
  unheard: () => new Embargoed(),
  keywords: () =>
    new Keywords({
      class: "a",
      from: "b",
      is: "c",
      self: "d",
      'with-"dash"': "e",
      constructor: "f",
      code: "g",
    }),
  clash: () => new FailedTwice({ error: "disk" }),
  distant: () => new FrontFailed(),
  hostile: () => new Hostile({ text: "{text}" }),
  huge: () => new SoldOut({ leftInStock: 2, sku: "é".repeat(50_000) }),
  undeclared: () => new Error("broken"),
};

type Request = { name: string };

const handlers = {
  buy({ request }: grpc.ServerUnaryCall<Request, object>): void {
    throw errors[request.name]();
  },
  async watch(call: grpc.ServerWritableStream<Request, object>): Promise<void> {
    await new Promise((resolve) => call.write({}, resolve));
    throw errors[call.request.name]();
  },
  async upload(call: grpc.ServerReadableStream<Request, object>): Promise<void> {
    const request = await new Promise<Request>((resolve) => call.once("data", resolve));
    throw errors[request.name]();
  },
  async chat(call: grpc.ServerDuplexStream<Request, object>): Promise<void> {
    const request = await new Promise<Request>((resolve) => call.once("data", resolve));
    await new Promise((resolve) => call.write({}, resolve));
    throw errors[request.name]();
  },
};

const server = new grpc.Server();
server.addService(service, withRichErrors(handlers, { envelope: process.argv[2] !== "bare", onError() {} }));
server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (err, port) => {
  if (err) throw err;
  console.log(`127.0.0.1:${port}`);
});
process.stdin.resume().on("end", () => process.exit());

import * as grpc from "@grpc/grpc-js";
import { as, is, userMessageOf } from "errwire";
import { Missing } from "./base/v1/errors_errwire.js";
import { Failed as FrontFailed } from "./odd/front/child_errwire.js";
import { class as Class, Failed, FailedTwice, Keywords } from "./odd/in/2-names_errwire.js";
import { Hostile } from "./odd/text/text_errwire.js";
import { service } from "./service.js";
import { NoCredit, PaymentDeclined } from "./shop/v1/changed_errwire.js";
import { Recalled } from "./shop/v1/recall_errwire.js";
import { Cart_HTTPTimeout, ItemGone, Lists, Scalars, SoldOut } from "./shop/v1/shop_errwire.js";

const classes: Record<string, new () => { fields: object }> = {
  Missing,
  ItemGone,
  SoldOut,
  Timeout: Cart_HTTPTimeout,
  Scalars,
  Lists,
  Recalled,
  NoCredit,
  PaymentDeclined,
  Class,
  Keywords,
  Failed,
  FailedTwice,
  FrontFailed,
  Hostile,
};

const [address, ...names] = process.argv.slice(3);
const client = new (grpc.makeClientConstructor(service, "Shop"))(address, grpc.credentials.createInsecure());

function report(err: grpc.ServiceError, responses: number): object {
  const matches = Object.entries(classes).filter(([, Class]) => is(err, Class));
  return {
    code: err.code,
    message: err.details,
    userMessage: userMessageOf(err) ?? "",
    responses,
    matches: Object.fromEntries(
      matches.map(([name, Class]) => [name, as(err, Class)?.fields ?? "no fields"]),
    ),
  };
}

function failureOf(stream: grpc.ClientReadableStream<object>): Promise<object> {
  let responses = 0;
  stream.on("data", () => responses++);
  return new Promise((resolve) =>
    stream.on("error", (err: grpc.ServiceError) => resolve(report(err, responses))),
  );
}

const results: Record<string, object> = {};
for (const name of names) {
  const answered = (start: (callback: (err: grpc.ServiceError) => void) => void): Promise<object> =>
    new Promise((resolve) => start((err) => resolve(report(err, 0))));
  results[name] = {
    unary: await answered((callback) => client.buy({ name }, callback)),
    serverStream: await failureOf(client.watch({ name })),
    clientStream: await answered((callback) => client.upload(callback).end({ name })),
    bidi: await failureOf(client.chat().end({ name })),
  };
}
client.close();

console.log(
  JSON.stringify(results, (_key, value) => {
    if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
    return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))
      ? `${value}`
      : value;
  }),
);

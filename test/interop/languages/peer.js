// The Node peer of languages.test.ts, which describes its requests.
import { Metadata } from "@grpc/grpc-js";
import { as, Code, defineError, format, httpStatusOf, is, sentinel, wrap } from "errwire";
import { withRichErrors } from "errwire/grpc";
import { call, serve } from "./service.js";

const domain = "shop.example.com";
const Denied = sentinel({ domain, reason: "DENIED", code: Code.PERMISSION_DENIED, message: "not allowed" });
const ItemGone = sentinel({ domain, reason: "ITEM_GONE", code: Code.NOT_FOUND, message: "no such item" });
const SoldOut = sentinel({ domain, reason: "SOLD_OUT", code: Code.NOT_FOUND, message: "sold out" });
const Embargoed = sentinel({ domain, reason: "EMBARGOED", parent: ItemGone, message: "embargoed" });
// It is worded differently in the catalog that Go and Python have.
const Recalled = defineError({
  domain,
  reason: "RECALLED",
  parent: ItemGone,
  httpStatus: 410,
  fields: { batch: "string" },
  message: ({ batch }) => `lot ${batch} is off sale`,
});

const FAILURES = {
  fail: () => wrap(new Recalled({ batch: "b7" }), "secret in Node"),
  "fail with an unknown child": () => Embargoed.create(),
  "fail with a cause": () => wrap(SoldOut.create(), "", { kind: Denied }),
  "fail with these bytes": ({ code, message, base64 }) => {
    const metadata = new Metadata();
    metadata.set("grpc-status-details-bin", Buffer.from(base64, "base64"));
    return { code, details: message, metadata };
  },
};

function read(err) {
  const known = Object.entries({ Denied, ItemGone, Recalled, SoldOut });
  const recalled = as(err, Recalled);
  return {
    is: known.filter(([, target]) => is(err, target)).map(([name]) => name),
    httpStatus: httpStatusOf(err),
    trace: format(err),
    batch: recalled?.fields.batch,
    message: recalled?.message,
  };
}

async function handle({ request: [step, ...rest] }, callback) {
  if (step.do in FAILURES) return callback(FAILURES[step.do](step));
  const err = await call(rest).catch((err) => err);
  if (step.do === "read") return callback(null, read(err));
  if (step.do === "wrap") throw wrap(err, "passing Node");
  throw step.do === "deny" ? wrap(err, "", { kind: Denied }) : err;
}

const serveWith = (options) => serve(withRichErrors({ call: handle }, { ...options, onError() {} }));

console.log(
  JSON.stringify({
    internal: await serveWith({ audience: "internal", service: "Node" }),
    public: await serveWith({}),
    relay: await serveWith({ relay: true }),
    plain: await serve({ call: handle }),
  }),
);
process.stdin.on("end", () => process.exit()).resume();

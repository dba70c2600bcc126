// Three errors that are over the default budget.
import { runInThisContext } from "node:vm";
import { toBinary } from "@bufbuild/protobuf";
import { modulesFor } from "../builds.js";
import { deep } from "../measure.js";

const { errwire, details } = await modulesFor(import.meta.url);
const { as, Code, defineError, detail, findDetail, framesOf, fromStatus, isTruncated, toStatus, wrap } =
  errwire;
const { BadRequestSchema, StatusSchema } = details;

const declare = (reason, message) =>
  defineError({
    domain: "users.example.com",
    reason,
    code: Code.INVALID_ARGUMENT,
    fields: { id: "number" },
    message,
  });

const TEXT = "The quick brown fox jumps over the lazy dog. ".repeat(45).slice(0, 2000);
const Invalid = declare("INVALID_USER", "invalid user");
const Wordy = declare("INVALID_QUERY", TEXT);

function withViolations(id) {
  const fieldViolations = Array.from({ length: 60 }, (_, i) => ({
    field: `addresses[${i}].postal_code`,
    description: "must be a valid postal code",
  }));
  return new Invalid({ id }, { details: [detail(BadRequestSchema, { fieldViolations })] });
}

const LAYERS = "repository cache loader validator policy service resolver controller middleware".split(" ");

/** Calls a function below nine others, each with a name and a file of its own, as a service has. */
function stackOf(service) {
  return LAYERS.reduce((inner, layer) => {
    const source = `(inner) => function ${service}_${layer}_handleAccountRequest(fn) { return inner ? inner(fn) : fn(); }`;
    const filename = `${process.cwd()}/dist/modules/accounts/${layer}/${service}-account-settings.${layer}.js`;
    return runInThisContext(source, { filename })(inner);
  }, undefined);
}

const [users, orders, gateway] = ["users", "orders", "gateway"].map(stackOf);
const TEN_FRAMES = { stack: { depth: 10 } };
const hop = (err, service) => fromStatus(toStatus(err, { audience: "internal", service, maxBytes: 65_536 }));

function afterThreeHops(id) {
  const first = hop(
    users(() => new Invalid({ id }, TEN_FRAMES)),
    "users",
  );
  const second = hop(
    orders(() => wrap(first, "loading the buyer", TEN_FRAMES)),
    "orders",
  );
  return gateway(() => wrap(second, "placing the order", TEN_FRAMES));
}

/** `count` says how much of the large part an error holds: `whole` before it is sent. */
function sheddingCase({ make, options, Class = Invalid, unit, whole, count }) {
  const run = (err) => toStatus(err, options);
  function read(status) {
    const received = fromStatus(status);
    return isTruncated(received) ? as(received, Class).fields.id : -1;
  }
  function kept() {
    const err = make(1_000_000);
    if (count(err) !== whole) throw new Error(`the error has ${count(err)} ${unit}, not ${whole}`);
    const status = run(err);
    return { [unit]: count(fromStatus(status)), bytes: toBinary(StatusSchema, status).length };
  }
  return { make, run, read, kept };
}

export const cases = {
  "60 violations": sheddingCase({
    make: (id) => deep(withViolations, id),
    unit: "violations",
    whole: 60,
    count: (err) => findDetail(err, BadRequestSchema)?.fieldViolations.length ?? 0,
  }),
  "a message of 2,000 characters": sheddingCase({
    make: (id) => deep(() => new Wordy({ id })),
    Class: Wordy,
    unit: "characters",
    whole: 2000,
    count: (err) => err.message.length,
  }),
  "three hops of ten frames": sheddingCase({
    make: afterThreeHops,
    options: { audience: "internal", service: "gateway" },
    unit: "frames",
    whole: 30,
    count: (err) => framesOf(err).length,
  }),
};

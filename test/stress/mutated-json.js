// An error in each JSON form that errwire reads, with some of its values changed.
import { createRegistry, toJson } from "@bufbuild/protobuf";
import { Code, toStatus } from "errwire";
import { detailSchemas, StatusSchema } from "errwire/details";
import { toProblem } from "errwire/http";
import fc from "fast-check";
import { errors } from "../support/arbitrary.js";

const registry = createRegistry(...detailSchemas);
const base64 = (bytes) => Buffer.from(bytes).toString("base64");

/** The JSON forms of one error. */
function formsOf(err, audience) {
  const status = toStatus(err, { audience, relay: true, onError() {} });
  const { problem } = toProblem(err, { audience, relay: true, onError() {} });
  const { code, message } = status;
  const listing = (spell) => ({ code, message, details: status.details.map(spell) });
  const grpcurl = listing(({ typeUrl, value }) => ({ "@type": typeUrl, "@value": base64(value) }));
  const connect = listing(({ typeUrl, value }) => ({ type: typeUrl.split("/")[1], value: base64(value) }));
  const name = Object.keys(Code).find((key) => Code[key] === code);
  let proto3 = grpcurl;
  try {
    proto3 = toJson(StatusSchema, status, { registry });
  } catch {
    // It has a detail of a type that the registry lacks.
  }
  const graphQl = { message, extensions: { problem } };
  const forms = [
    proto3,
    { error: proto3 },
    [{}, { error: { ...proto3, code: problem.status, status: name } }],
    grpcurl,
    { ...connect, code: name.toLowerCase() },
    listing(({ typeUrl, value }) => ({ type_url: typeUrl, value: Buffer.from(value) })),
    problem,
    { ...problem, grpcStatus: undefined },
    { code: problem.status, reason: problem.reason ?? "", message, metadata: problem.metadata },
    { message, data: { problem } },
    { errors: [{ message }, graphQl, graphQl] },
    { statusCode: problem.status, detail: { data: problem } },
    { response: { status: problem.status, data: proto3 } },
  ];
  return { forms, status: problem.status };
}

const KEYS = "code message details error status @type @value value type reason domain metadata __proto__";
const TYPES = [...detailSchemas.map(({ typeName }) => typeName), "google.rpc.", "a.B", "/"];
const oddValue = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.integer({ min: -1, max: 20 }),
  fc.constantFrom(
    404,
    2 ** 32,
    0.5,
    1e300,
    "",
    "NOT_FOUND",
    "-1.5s",
    "MODE_APPEND",
    "\x1b[2J",
    "\ud800",
    [],
    {},
  ),
  fc.constantFrom(...TYPES),
);
const edit = fc.tuple(fc.nat(4), fc.nat(), fc.nat(), oddValue, fc.constantFrom(...KEYS.split(" ")));

function mutate(json, [kind, where, from, odd, name]) {
  const slots = [];
  JSON.stringify(json, function collect(key, value) {
    if (key !== "") slots.push([this, key, value]);
    return value;
  });
  if (slots.length === 0) return;
  const [holder, key, old] = slots[where % slots.length];
  const value = structuredClone([odd, odd, slots[from % slots.length][2], [old], undefined][kind]);
  const target = kind === 1 && !Array.isArray(holder) ? name : key;
  Object.defineProperty(holder, target, { value, enumerable: true, writable: true, configurable: true });
}

export const mutatedJson = fc
  .tuple(
    errors(),
    fc.constantFrom("public", "internal"),
    fc.nat(),
    fc.array(edit, { maxLength: 5 }),
    fc.constantFrom("application/json", "application/problem+json"),
  )
  .map(([err, audience, form, edits, type]) => {
    const { forms, status } = formsOf(err, audience);
    const json = JSON.parse(JSON.stringify(forms[form % forms.length]));
    for (const change of edits) mutate(json, change);
    return { json: JSON.parse(JSON.stringify(json)), status, type };
  });

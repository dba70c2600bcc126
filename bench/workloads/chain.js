// A declared error that is wrapped twice.
import { modulesFor } from "../builds.js";
import { deep } from "../measure.js";

const { errwire, grpc } = await modulesFor(import.meta.url);
const { as, Code, decode, defineError, encode, ErrTimeout, is, wrap } = errwire;

class NotFound extends defineError({
  domain: "users.example.com",
  reason: "USER_NOT_FOUND",
  code: Code.NOT_FOUND,
  fields: { id: "number" },
  message: ({ id }) => `user ${id} not found`,
}) {}

const chain = (id) => wrap(wrap(new NotFound({ id }), `loading user ${id}`), "handling request");

export const create = (id) => deep(chain, id).cause.cause.fields.id;

export const roundTrip = (id) => as(decode(encode(deep(chain, id))), NotFound).fields.id;

export function size() {
  const bytes = encode(deep(chain, 42));
  if (as(decode(bytes), NotFound).fields.id !== 42) throw new Error("the chain did not come back");
  return bytes.length;
}

export function matcher() {
  const chains = Array.from({ length: 64 }, (_, id) => chain(id));
  return (n) => (is(chains[n & 63], NotFound) ? n : -1);
}

const OPTIONS = { audience: "internal", service: "users" };

export const readyMade = () => grpc.toServiceError(deep(chain, 10_000), OPTIONS);

export const handlers = grpc.withRichErrors(
  {
    unary({ request }, callback) {
      if (request.error === "") callback(null, { text: `${request.size}` });
      else callback(deep(chain, request.size));
    },
  },
  OPTIONS,
);

export const matchesAtOnce = (err) => is(err, NotFound);

/** A target that the ErrorInfo does not match makes the client look into the envelope. */
export const matchesSecond = (err) => !is(err, ErrTimeout) && is(err, NotFound);

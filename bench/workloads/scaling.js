// Errors of any size, sent whole or shed.
import { modulesFor } from "../builds.js";

const { errwire, details } = await modulesFor(import.meta.url);
const { as, Code, decode, defineError, detail, encode, findDetail, fromStatus, isTruncated, toStatus, wrap } =
  errwire;
const { BadRequestSchema } = details;

const NotFound = defineError({
  domain: "users.example.com",
  reason: "USER_NOT_FOUND",
  code: Code.NOT_FOUND,
  fields: { id: "number" },
  message: ({ id }) => `user ${id} not found`,
});

export const make = {
  chain(links, id) {
    let err = new NotFound({ id });
    for (let i = 1; i < links; i++) err = wrap(err, `step ${i} for user ${id}`);
    return err;
  },
  /** Each violation takes 64 bytes. */
  detail(kilobytes, id) {
    const violation = (_, i) => ({ field: `${i}`.padStart(8), description: `${id}`.padStart(50) });
    const fieldViolations = Array.from({ length: 16 * kilobytes }, violation);
    return new NotFound({ id }, { details: [detail(BadRequestSchema, { fieldViolations })] });
  },
};

export const send = {
  whole: (err) => decode(encode(err)),
  /** Small enough that the smallest error of each series sheds too. */
  shed: (err) => fromStatus(toStatus(err, { audience: "internal", maxBytes: 1200 })),
};

export function read(received, how) {
  findDetail(received, BadRequestSchema);
  return isTruncated(received) === (how === "shed") ? as(received, NotFound).fields.id : -1;
}

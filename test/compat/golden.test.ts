// Bytes that version 1 wrote. They are never changed: a later format adds files of its own.
import { readFileSync } from "node:fs";
import { reflect } from "@bufbuild/protobuf/reflect";
import {
  as,
  Code,
  codeOf,
  decode,
  ErrTimeout,
  encode,
  fieldsOf,
  findDetail,
  findDetails,
  framesOf,
  hintsOf,
  httpStatusOf,
  is,
  isTruncated,
  toLog,
  toStatus,
  walk,
} from "errwire";
import { BadRequestSchema, LocalizedMessageSchema, RetryInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import {
  ErrDiskFull,
  ErrGone,
  ErrLocked,
  ErrStorage,
  Quota,
  Typed,
  typedFields,
} from "../support/declarations.js";
import { EnvelopeSchema, envelopeIn, statusOf } from "../support/wire.js";

const golden = (name) =>
  Buffer.from(readFileSync(new URL(`v1-${name}.base64`, import.meta.url), "utf8"), "base64");

test("the golden encodings use every field of the envelope", () => {
  const unused = new Set(EnvelopeSchema.file.messages.flatMap(({ fields }) => fields));
  function strike(message) {
    for (const field of message.fields.filter((candidate) => message.isSet(candidate))) {
      unused.delete(field);
      if (field.fieldKind === "message") strike(message.get(field));
      else if (field.message) for (const item of message.get(field)) strike(item);
    }
  }
  for (const name of ["whole", "truncated"])
    strike(reflect(EnvelopeSchema, envelopeIn(statusOf(golden(name)))));
  expect([...unused].map(String)).toEqual([]);
});

describe.each([
  ["as stored", (name) => decode(golden(name))],
  ["stored again", (name) => decode(encode(decode(golden(name))))],
])("%s", (_, open) => {
  test("the tree", () => {
    const err = open("whole");
    expect(err.message).toBe("saving: typed; disk is full: later; foreign; hidden");
    expect(
      toLog(err).chain.map(({ type, message, service, hidden }) => [type, message, service, hidden]),
    ).toEqual([
      ["RichError", "saving", "", undefined],
      ["TimeoutError", "slow", "", true],
      ["AggregateError", "", "", true],
      ["RichError", "later", "users", undefined],
      ["AggregateError", "", "users", undefined],
      ["Typed", "typed", "users", undefined],
      ["DbError", "too far", "users", undefined],
      ["DiskFull", "disk is full", "users", undefined],
      ["QuotaExceeded", "foreign", "", undefined],
      ["Locked", "hidden", "", true],
    ]);
    expect(framesOf(err)).toEqual([
      { function: "read", file: "src/db.js", line: 12, column: 3 },
      { function: "", file: "src/main.js", line: 4, column: 1 },
    ]);
  });

  test("the answers", () => {
    const err = open("whole");
    expect([codeOf(err), httpStatusOf(err), isTruncated(err)]).toEqual([Code.INVALID_ARGUMENT, 422, false]);
    expect([ErrDiskFull, ErrStorage, ErrLocked, ErrTimeout].map((target) => is(err, target))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect([as(err, Typed).fields, as(err, Quota).fields, as(err, RangeError).code]).toEqual([
      typedFields,
      { limit: 7 },
      11000,
    ]);
    expect([fieldsOf(err).ids, hintsOf(err)]).toEqual([[1, 2n], ["free some space"]]);
    expect(findDetails(err, LocalizedMessageSchema).map(({ message }) => message)).toEqual([
      "outer",
      "inner",
    ]);
    expect(findDetail(as(err, Typed), BadRequestSchema).fieldViolations[0].field).toBe("f0");
    expect(findDetail(walk(err, { unmask: true }).at(-1), RetryInfoSchema).retryDelay.seconds).toBe(3n);
    expect(toStatus(err, { relay: true }).message).toBe("typed");
  });

  test("a truncated error, and one without an envelope", () => {
    const [truncated, bare] = [open("truncated"), open("bare")];
    expect([is(truncated, ErrGone), isTruncated(truncated), /^x+…$/.test(truncated.message)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([is(bare, ErrGone), codeOf(bare), bare.message]).toEqual([true, Code.NOT_FOUND, "user is gone"]);
  });
});

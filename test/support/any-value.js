import * as e from "errwire";
import { BadRequestSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { toProblem } from "errwire/http";
import { expect } from "vitest";
import { Quota } from "./declarations.js";
import { blockSize } from "./wire.js";

export const hop = (err) => e.decode(e.encode(err));

/** Asks, prints and sends the value, bare and wrapped. */
export function expectToSurvive(value) {
  for (const err of [value, e.wrap(value, "w", { secondary: [value], fields: { value } })]) {
    const questions = [
      e.walk,
      e.rootCause,
      e.httpStatusOf,
      e.userMessageOf,
      e.hintsOf,
      e.fieldsOf,
      e.framesOf,
      e.detailsOf,
    ];
    for (const ask of [...questions, e.mask, e.join]) ask(err);
    expect([e.is(err, Quota), e.as(err, Quota), e.findDetail(err, BadRequestSchema)]).toEqual([
      false,
      undefined,
      undefined,
    ]);
    expect(e.is(Quota, value)).toBe(false);
    if (err == null) continue;
    expect(JSON.stringify(e.toLog(err))).toContain('"chain"');
    expect(e.codeOf(hop(err))).toBe(e.codeOf(err));
    expect(toProblem(err, { relay: true, onError() {} }).status).toBe(e.httpStatusOf(err));
    expect(blockSize(toServiceError(err, { audience: "internal" }))).toBeLessThanOrEqual(4096);
  }
}

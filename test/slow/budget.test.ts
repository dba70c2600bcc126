import {
  as,
  Code,
  codeOf,
  decode,
  encode,
  findDetail,
  is,
  isTruncated,
  join,
  RichError,
  walk,
  wrap,
} from "errwire";
import { BadRequestSchema } from "errwire/details";
import { expect, test } from "vitest";
import { cases, chain } from "../support/cases.js";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";
import { send } from "../support/within-budget.js";

test("a chain 10,000 deep keeps its two ends and every identity in it", () => {
  const back = send(chain(5000, wrap(chain(5000), { kind: ErrLocked })));
  expect([is(back, ErrGone), is(back, ErrLocked), codeOf(back)]).toEqual([true, true, Code.ABORTED]);
  expect(back.message).toMatch(/^step 4999: step 4998: .*: step 1: step 0: user is gone$/);
});

test("a join of 10,000 keeps the one member that is different", () => {
  const members = Array.from({ length: 10_000 }, (_, i) => ErrLocked.create(`row ${i}`));
  const back = send(join(...members.with(5000, new Quota({ limit: 3 }))));
  expect([is(back, ErrLocked), as(back, Quota).fields.limit]).toEqual([true, 3]);
});

test("encode has no budget, and sheds only what decode would refuse", () => {
  const whole = decode(encode(chain(10_000, cases.violations(20_000))));
  expect([walk(whole).length, isTruncated(whole)]).toEqual([10_001, false]);
  expect(findDetail(whole, BadRequestSchema).fieldViolations).toHaveLength(20_000);
  const cut = decode(encode(new RichError("x".repeat(20e6), { kind: ErrGone })));
  expect([is(cut, ErrGone), isTruncated(cut)]).toEqual([true, true]);
});

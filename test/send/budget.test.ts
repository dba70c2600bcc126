import {
  as,
  codeOf,
  defineError,
  detail,
  fieldsOf,
  findDetail,
  findDetails,
  format,
  framesOf,
  fromStatus,
  is,
  isTruncated,
  join,
  mask,
  toStatus,
  userMessageOf,
  walk,
  wrap,
} from "errwire";
import { BadRequestSchema, ErrorInfoSchema, RetryInfoSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { expect, test } from "vitest";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { cases, chain, metadata, violations } from "../support/cases.js";
import { domain, ErrGone, ErrLocked, Quota } from "../support/declarations.js";
import { blockSize } from "../support/wire.js";
import { send } from "../support/within-budget.js";

test("what fits is not marked", () => {
  expect(isTruncated(send(cases.details()))).toBe(false);
});

test.each(["public", "internal"])(
  "a huge BadRequest keeps as many of its first violations as fit (%s)",
  (audience) => {
    const err = cases.violations(2000);
    const fields = findDetail(send(err, 4096, audience), BadRequestSchema).fieldViolations.map(
      ({ field }) => field,
    );
    expect(fields).toEqual(fields.map((_, i) => `f${i}`));
    expect(fields.length).toBeGreaterThan(120);
    // One more would take 18 bytes, or 24 in base64.
    expect(blockSize(toServiceError(err, { audience }))).toBeGreaterThan(4096 - 28);
  },
);

test.each(["x", "é", "語", "🙂"])("text of %s is cut between characters", (char) => {
  for (const maxBytes of [700, 1001, 1002, 4096]) {
    const back = send(ErrGone.create(char.repeat(50_000)), maxBytes);
    expect(back.message).toMatch(new RegExp(`^(${char})+…$`, "u"));
    expect([is(back, ErrGone), isTruncated(back)]).toEqual([true, true]);
  }
});

test("a long user message is cut, not dropped", () => {
  expect(userMessageOf(send(wrap(ErrGone, { userMessage: "u".repeat(99_999) }), 4096, "public"))).toMatch(
    /^u{1000,}…$/,
  );
});

test("things go in the documented order", () => {
  const Big = defineError({ domain, reason: "BIG", message: "big", fields: { note: "string" } });
  const inner = new Big({ note: "n".repeat(150) }, { details: [violations(30)] });
  const err = wrap(chain(20, inner), "t".repeat(600), {
    fields: { context: "c".repeat(500) },
    secondary: ["s".repeat(300)],
  });
  const whole = {
    frames: (back) => framesOf(back).length === framesOf(err).length,
    hidden: (back) => format(back).includes("secondary"),
    text: (back) => back.message.includes("t".repeat(600)),
    context: (back) => "context" in fieldsOf(back),
    links: (back) => walk(back).length === walk(err).length,
    items: (back) => findDetail(back, BadRequestSchema)?.fieldViolations.length === 30,
    details: (back) => findDetail(back, BadRequestSchema) !== undefined,
    fields: (back) => as(back, Big) !== undefined,
  };
  const lost = new Set();
  for (let maxBytes = 14_000; maxBytes >= 700; maxBytes -= 50) {
    const back = send(err, maxBytes);
    for (const [name, isWhole] of Object.entries(whole)) if (!isWhole(back)) lost.add(name);
    expect([is(back, Big), isTruncated(back)]).toEqual([true, lost.size > 0]);
  }
  expect([...lost]).toEqual(Object.keys(whole));
});

test("one huge thing does not take the small ones with it", () => {
  const details = [
    detail(CustomSchema, { note: "x".repeat(1e6) }),
    violations(3),
    detail(RetryInfoSchema, {}),
  ];
  const back = send(
    wrap(ErrGone, "loading", { details, fields: { body: "x".repeat(1e6), id: 7 }, stack: { depth: 2 } }),
  );
  expect([findDetail(back, CustomSchema), fieldsOf(back), framesOf(back).length]).toEqual([
    undefined,
    { id: 7 },
    2,
  ]);
  expect(findDetail(back, BadRequestSchema).fieldViolations).toHaveLength(3);
  expect(findDetail(back, RetryInfoSchema)).toBeDefined();
});

test("a mask whose hidden error is shed keeps its text, and goes on hiding", () => {
  const back = send(mask(join(chain(500, ErrLocked), ErrGone), { message: "saving", pass: ErrGone }));
  expect([is(back, ErrLocked), is(back, ErrGone)]).toEqual([false, true]);
  expect(back.message).toMatch(/^saving: step 499: /);
});

test("when even the identities do not fit, the first ones go out", () => {
  const reasons = findDetails(send(cases.identities(5000)), ErrorInfoSchema).map(({ reason }) => reason);
  expect(reasons.length).toBeGreaterThan(100);
  expect(reasons).toEqual(["USER_GONE", ...reasons.slice(1).map((_, i) => `R_${i}`)]);
});

test("the code and the first identity go out under any budget", () => {
  const back = fromStatus(toStatus(cases.details(), { audience: "internal", maxBytes: 1 }));
  expect([codeOf(back), is(back, Quota), isTruncated(back)]).toEqual([8, true, true]);
});

test("a foreign identity that is longer than the budget is dropped, and the code stays", () => {
  const details = [detail(ErrorInfoSchema, { domain: "d".repeat(99_999), reason: "R" })];
  expect(codeOf(send(fromStatus({ code: 5, message: "m", details })))).toBe(5);
});

test.each([3900, 5000])(
  "trailers of %i bytes leave no room, and do not cost the error its message",
  (size) => {
    const sent = toServiceError({
      code: 5,
      details: "no such row",
      metadata: metadata({ big: "x".repeat(size) }),
    });
    expect([sent.details, sent.metadata.get("big")[0].length]).toEqual(["no such row", size]);
  },
);

test("format says that something was left out", () => {
  const back = send(cases.long(100_000));
  expect(format(back)).toContain("truncated: some of this error was left out");
  for (const style of ["line", "trail"]) expect(format(back, { style })).toContain("(truncated)");
});

import { as, Code, decode, encode, is, sentinel, wrap } from "errwire";
import { BadRequestSchema, HelpSchema } from "errwire/details";
import { afterEach, beforeEach, expect, type MockInstance, test, vi } from "vitest";

const domain = "shop.example.com";
const parent = sentinel({ domain, reason: "NOT_FOR_SALE", message: "m" });
const ErrSoldOut = sentinel({ domain, reason: "ALL_SOLD_OUT", message: "sold out", parent });
const err = decode(encode(wrap(ErrSoldOut, "ordering")));

let warn: MockInstance;
beforeEach(() => {
  warn = vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

test.each([
  ["a schema", BadRequestSchema, /schema of google.rpc.BadRequest; .*sentinel or class.*findDetail/],
  ["a schema in a list", [HelpSchema], /schema of google.rpc.Help/],
  ["a reason", "ALL_SOLD_OUT", /reason "ALL_SOLD_OUT"; .*sentinel or class/],
  ["a bare identity", { domain, reason: "NOT_FOR_SALE" }, /reason "NOT_FOR_SALE"/],
])("%s matches nothing, and each question says so once", (_, target, words) => {
  expect([is(err, target), is(err, target), as(err, target), as(err, target)]).toEqual([
    false,
    false,
    undefined,
    undefined,
  ]);
  const texts = warn.mock.calls.map(([, text]) => text);
  expect(texts).toEqual([expect.stringMatching(/^errwire: is /), expect.stringMatching(/^errwire: as /)]);
  for (const text of texts) expect(text).toMatch(words);
});

test("a target that could match draws no warning", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const targets = ["OTHER", Code.ABORTED, TypeError, ErrSoldOut.create(), proxy, undefined];
  expect(targets.map((target) => is(err, target))).not.toContain(true);
  expect([is(wrap("ALL_SOLD_OUT"), "ALL_SOLD_OUT"), is(null, HelpSchema)]).toEqual([true, false]);
  expect(warn).not.toHaveBeenCalled();
});

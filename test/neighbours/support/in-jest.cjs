// Jest runs this file, with its own module loader and its own globals.
const { inspect } = require("node:util");
const {
  as,
  Code,
  codeOf,
  defineError,
  fieldsOf,
  fromStatus,
  is,
  sentinel,
  toStatus,
  wrap,
} = require("errwire");

const domain = "users.example.com";
const ErrGone = sentinel({ domain, reason: "GONE", code: Code.NOT_FOUND, message: "gone" });
class Quota extends defineError({
  domain,
  reason: "QUOTA",
  code: Code.RESOURCE_EXHAUSTED,
  fields: { limit: "bigint" },
  message: "over quota",
}) {}

describe.each([
  ["the local error", (err) => err],
  ["after a hop", (err) => fromStatus(toStatus(err))],
])("%s", (_, hop) => {
  test("toMatchObject", async () => {
    await expect(Promise.reject(hop(ErrGone))).rejects.toMatchObject({
      reason: "GONE",
      code: Code.NOT_FOUND,
    });
    expect(hop(ErrGone.create())).toMatchObject({ domain, reason: "GONE" });
    expect(hop(ErrGone)).not.toMatchObject({ reason: "QUOTA" });
    expect(hop(ErrGone)).not.toMatchObject({ code: Code.ABORTED });
    const err = hop(wrap(new Quota({ limit: 60n }), "checking"));
    expect(as(err, Quota)).toMatchObject({ reason: "QUOTA", code: 8, fields: { limit: 60n } });
    expect(as(err, Quota).fields).toStrictEqual({ limit: 60n });
  });

  test("a failed assertion shows the reason", () => {
    expect(() => expect(hop(ErrGone)).toMatchObject({ reason: "QUOTA" })).toThrow(/GONE/);
  });

  test("toThrow", () => {
    expect(() => {
      throw hop(ErrGone);
    }).toThrow("gone");
  });

  test("console.log", () => {
    expect(inspect(hop(new Quota({ limit: 60n })))).toMatch(
      /reason: 'QUOTA',\s+code: 8,\s+fields: { limit: 60n }/,
    );
  });

  test("Node's own values, which are of another realm here", () => {
    expect(codeOf(hop(AbortSignal.abort().reason))).toBe(Code.CANCELLED);
    expect(is(hop(wrap(ErrGone, { fields: { key: Buffer.from([1]) } })), [Quota, ErrGone])).toBe(true);
    const fields = { key: Buffer.from([1]), url: new URL("https://a.test/") };
    expect(fieldsOf(wrap(ErrGone, { fields }))).toEqual({ key: new Uint8Array([1]), url: "https://a.test/" });
  });
});

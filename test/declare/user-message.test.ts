import { decode, defineError, encode, findDetail, sentinel, toStatus, userMessageOf, wrap } from "errwire";
import { LocalizedMessageSchema } from "errwire/details";
import { describe, expect, test } from "vitest";

const domain = "shop.example.com";
const fields = { left: "number" } as const;
const declare = (more) => defineError({ domain, reason: "LOW", message: "low", fields, ...more });
const Low = declare({ userMessage: ({ left }) => `Only ${left} left.` });

describe("a userMessage that is a function of the fields", () => {
  test("is each error's own, and travels", () => {
    const err = wrap(new Low({ left: 2 }), "ordering");
    expect(userMessageOf(new Low({ left: 3 }))).toBe("Only 3 left.");
    expect(userMessageOf(decode(encode(err)))).toBe("Only 2 left.");
    expect(findDetail(toStatus(err), LocalizedMessageSchema)).toMatchObject({
      locale: "en-US",
      message: "Only 2 left.",
    });
  });

  test("may name its locale, and sees defaults", () => {
    const Class = declare({
      defaults: { left: 0 },
      userMessage: (f) => ({ locale: "de", message: `Noch ${f.left}` }),
    });
    expect(findDetail(new Class(), LocalizedMessageSchema)).toMatchObject({
      locale: "de",
      message: "Noch 0",
    });
  });

  test("gives way to the option", () => {
    expect(userMessageOf(new Low({ left: 2 }, { userMessage: "Sorry." }))).toBe("Sorry.");
  });

  test.each([
    ["throws", () => JSON.parse("{")],
    ["rejects", () => Promise.reject(new Error("late"))],
    ["gives nothing", () => undefined],
    ["gives a number", () => 5],
    ["gives an object without a message", () => ({ locale: "de" })],
    ["spells out a missing field", ({ left }) => `Only ${left} left.`],
  ])("leaves the error as it is, with the parent's text, if it %s", (_, userMessage) => {
    const alone = new (declare({ userMessage }))({});
    expect([alone.message, userMessageOf(alone), toStatus(alone).message]).toEqual(["low", undefined, "low"]);
    const parent = sentinel({ domain, reason: "SHOP", message: "m", userMessage: "Sorry." });
    expect(userMessageOf(new (declare({ userMessage, parent }))({}))).toBe("Sorry.");
  });

  test("is inherited by a child that has the fields", () => {
    const child = { reason: "LAST", parent: Low };
    expect(userMessageOf(new (declare(child))({ left: 1 }))).toBe("Only 1 left.");
    expect(userMessageOf(new (declare({ ...child, userMessage: "Own." }))({ left: 1 }))).toBe("Own.");
    expect(
      userMessageOf(new (declare({ ...child, fields: { left: "string" } }))({ left: "x" })),
    ).toBeUndefined();
    const ErrGone = sentinel({ domain, ...child, message: "m" });
    expect([ErrGone, ErrGone.create(), wrap(1, { kind: ErrGone })].map(userMessageOf)).toEqual(
      Array(3).fill(undefined),
    );
  });

  test("is not where an older copy looks for text", () => {
    expect(Low[Symbol.for("errwire.declaration")].userMessage).toBeUndefined();
  });

  test("is refused on a sentinel", () => {
    expect(() => sentinel({ domain, reason: "BAD", message: "m", userMessage: () => "" })).toThrow(
      /userMessage must be/,
    );
  });
});

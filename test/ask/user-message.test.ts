import { Code, detail, fromStatus, mask, RichError, toStatus, userMessageOf, wrap } from "errwire";
import { LocalizedMessageSchema } from "errwire/details";
import { expect, test } from "vitest";

/** Each text is its own locale. */
const offering = (locales) =>
  new RichError("refused", {
    code: Code.INVALID_ARGUMENT,
    details: locales.map((locale) => detail(LocalizedMessageSchema, { locale, message: locale })),
  });

const sides = (err) => [err, fromStatus(toStatus(err)), fromStatus(toStatus(err, { audience: "internal" }))];

test.each([
  ["en-US de-DE fr", "fr de", "fr"],
  ["en-US de-DE", "ja de en-US", "de-DE"],
  ["en-US de-DE", "de-CH en-US", "de-DE"],
  ["de-DE de-CH", "de-CH de", "de-CH"],
  ["de-DE de-AT", "de-CH de-AT", "de-AT"],
  ["de-AT de", "de-CH", "de"],
  ["de-DE de", "de", "de"],
  ["pt-PT pt-BR", "pt", "pt-BR"],
  ["en pt-PT pt_BR", "PT-br", "pt_BR"],
  ["zh-CN zh-Hant", "zh-TW zh", "zh-Hant"],
  ["zh zh-TW", "zh-HK zh", "zh-TW"],
  ["en zh-CN", "zh-TW", "zh-CN"],
  ["en he", "iw", "he"],
  ["en fil", "fi", "en"],
  ["en de-DE", "de-DE-u-co-phonebk", "de-DE"],
  ["en-US de-DE", "ja", "en-US"],
  ["!? de", "* de", "de"],
])("of %s, a reader of %s gets %s", (offered, wanted, best) => {
  for (const err of sides(offering(offered.split(" ")))) {
    expect(userMessageOf(err, { locales: wanted.split(" ") })).toBe(best);
  }
});

test("every visible link's texts take part, and none behind a mask", () => {
  const outer = { userMessage: "outer", code: Code.ABORTED };
  const ask = (err) => sides(err).map((side) => userMessageOf(side, { locales: ["de"] }));
  expect(ask(wrap(offering(["de"]), outer))).toEqual(["de", "de", "de"]);
  expect(ask(mask(offering(["de"]), outer))).toEqual(["outer", "outer", "outer"]);
});

test("without usable locales it gives the first, and without a text nothing", () => {
  const err = offering(["en", "de"]);
  for (const options of [undefined, null, {}, { locales: [] }, { locales: [null, 7, ""] }, { locales: 7 }]) {
    expect(userMessageOf(err, options)).toBe("en");
  }
  expect([err, err, new Error("x")].map(userMessageOf)).toEqual(["en", "en", undefined]);
  expect(userMessageOf(new Error("x"), { locales: ["de"] })).toBeUndefined();
});

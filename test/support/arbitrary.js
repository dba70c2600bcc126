// Random errors for the property tests.
import { detail, ErrNotFound, ErrNotValid, join, mask, RichError, wrap } from "errwire";
import { DebugInfoSchema, ErrorInfoSchema, RetryInfoSchema } from "errwire/details";
import fc from "fast-check";
import { violations } from "./cases.js";
import * as d from "./declarations.js";

const SENTINELS = [
  d.ErrGone,
  d.ErrLocked,
  d.ErrCodeless,
  d.ErrDiskFull,
  d.ErrRenamed,
  d.ErrBilling,
  ErrNotFound,
  ErrNotValid,
];

const someText = fc.oneof(
  fc.string({ maxLength: 12 }),
  fc.string({ unit: "binary", maxLength: 8 }),
  fc.constantFrom("", ": ", "\ufeffbom", "a\nb", "__proto__"),
);

/** Text of up to 6,000 code units, and half surrogate pairs. */
export const roughText = fc.oneof(
  someText,
  fc
    .tuple(fc.constantFrom("x", "語", "🙂", "% ", "\ud83d"), fc.nat(3000))
    .map(([unit, count]) => unit.repeat(count)),
);

/**
 * Trees of every kind of link. `secret` is put in every place that a public caller must not see, and
 * `receive` turns some subtrees into errors from another service.
 */
export function errors({ text = someText, secret = "", receive = undefined } = {}) {
  const hidden = text.map((value) => value + secret);
  const sentinel = fc.constantFrom(...SENTINELS);
  const value = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(hidden, fc.double(), fc.boolean(), fc.bigInt(), fc.date(), fc.uint8Array(), fc.constant(null)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(hidden, tie("value"), { maxKeys: 3 }),
    ),
  })).value;
  const someDetail = fc.oneof(
    fc.nat(text === someText ? 3 : 300).map(violations),
    fc.nat(99).map((n) => detail(RetryInfoSchema, { retryDelay: { seconds: BigInt(n) } })),
    hidden.map((note) => detail(DebugInfoSchema, { detail: note })),
    text.map((plan) =>
      detail(ErrorInfoSchema, { domain: d.domain, reason: "QUOTA_EXCEEDED", metadata: { limit: "7", plan } }),
    ),
  );
  const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);

  return fc.letrec((tie) => {
    const options = fc.record({
      code: rarely(fc.integer({ min: 1, max: 16 })),
      httpStatus: rarely(fc.integer({ min: 400, max: 599 })),
      kind: rarely(sentinel),
      fields: rarely(fc.dictionary(hidden, value, { maxKeys: 3 })),
      details: rarely(fc.array(someDetail, { maxLength: 2 })),
      userMessage: rarely(text),
      hint: rarely(text),
      secondary: rarely(hidden.map((message) => [d.ErrBilling.create(message)])),
    });
    const mode = fc.constantFrom("prepend", "append", "replace");
    const leaf = fc.oneof(
      sentinel,
      fc.tuple(sentinel, text, options).map(([of, message, given]) => of.create(message, given)),
      fc
        .tuple(fc.double(), rarely(text), options)
        .map(([limit, plan, given]) => new d.Quota({ limit, plan }, given)),
      fc.constant(new d.Typed(d.typedFields)),
      fc.tuple(hidden, text).map(([message, table]) => new d.DriverError(message, table)),
      fc.tuple(text, fc.constantFrom(3, 5, 14)).map(([message, code]) => new RichError(message, { code })),
      fc
        .tuple(hidden, fc.constantFrom(undefined, 2, 13, 15))
        .map(([message, code]) => new RichError(message, { code })),
      fc.tuple(text, fc.integer({ min: 1, max: 16 })).map(([details, code]) => ({ code, details })),
      hidden.map((message) =>
        Object.assign(new TypeError(message), { name: `N${secret}`, code: `C${secret}`, token: secret }),
      ),
      hidden.map((message) => new DOMException(message, "TimeoutError")),
      hidden,
    );
    const err = tie("err");
    const branches = [
      fc
        .tuple(err, hidden, options, mode)
        .map(([inner, message, given, how]) => wrap(inner, message, { ...given, mode: how })),
      fc.tuple(err, hidden).map(([inner, message]) => wrap(inner, message)),
      fc
        .tuple(err, hidden, fc.subarray(SENTINELS), options)
        .map(([inner, message, pass, given]) => mask(inner, { ...given, message, pass })),
      hidden.map((message) => mask(d.ErrGone.create(message, { hint: message, userMessage: message }))),
      fc.array(err, { minLength: 1, maxLength: 3 }).map((members) => join(...members)),
      err.map((inner) => join(wrap(inner, "left"), inner)),
      fc.tuple(err, hidden).map(([cause, message]) => new RangeError(message, { cause })),
      fc
        .tuple(err, err, hidden)
        .map(([one, cause, message]) => new AggregateError([one], message, { cause })),
      ...(receive ? [err.map(receive)] : []),
    ];
    return { err: fc.oneof({ maxDepth: 5, depthSize: "large" }, leaf, ...branches) };
  }).err;
}

/** The bytes with a few changed, dropped, added or cut off. */
export function mutate(bytes, edits) {
  const list = [...bytes];
  for (const [how, where, byte] of edits) {
    const at = where % (list.length + 1);
    if (how === 0) list.splice(at, 1, byte);
    else if (how === 1) list.splice(at, 1, (list[at] ?? 0) ^ (1 << (byte % 8)));
    else if (how === 2) list.splice(at, 1);
    else if (how === 3) list.splice(at, 0, byte);
    else list.length = at;
  }
  return Buffer.from(list);
}

export const edits = fc.array(
  fc.tuple(fc.constantFrom(0, 0, 0, 1, 1, 1, 1, 2, 3, 4), fc.noBias(fc.nat()), fc.nat(255)),
  { minLength: 1, maxLength: 3 },
);

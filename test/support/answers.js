import * as errwire from "errwire";
import * as declared from "./declarations.js";

const { as, codeOf, detailsOf, fieldsOf, hintsOf, httpStatusOf, is, isTruncated, userMessageOf } = errwire;

const targets = Object.entries({ ...errwire, ...declared }).filter(([name]) =>
  /^Err|^(Quota|Typed|DriverError)$/.test(name),
);

/** What every audience must learn alike. */
export function publicAnswers(err) {
  return {
    is: targets.filter(([, target]) => is(err, target)).map(([name]) => name),
    quota: as(err, declared.Quota)?.fields,
    typed: as(err, declared.Typed)?.fields,
    table: as(err, declared.DriverError)?.table,
    code: codeOf(err),
    httpStatus: httpStatusOf(err),
    userMessage: userMessageOf(err),
    hints: hintsOf(err),
    truncated: isTruncated(err),
  };
}

/** What an internal caller must learn too. */
export function answers(err) {
  return {
    ...publicAnswers(err),
    classes: [TypeError, RangeError, AggregateError].map((Class) => is(err, Class)),
    fields: fieldsOf(err),
    details: detailsOf(err).map(({ typeUrl, value }) => [typeUrl, Buffer.from(value).toString("hex")]),
  };
}

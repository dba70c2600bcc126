// Issues that a handler writes itself. test/neighbours has the validators' own.
import { badRequest, findDetail } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { expect, test } from "vitest";

const violationsIn = (issues) => findDetail(badRequest(issues), BadRequestSchema).fieldViolations;
const violationOf = (issue) => violationsIn([{ message: "is wrong", ...issue }])[0];

test("violations are taken as they are written, also those of another error", () => {
  const localizedMessage = { locale: "de", message: "fehlt" };
  const given = [
    { field: "first-name", description: "is missing", reason: "V2X_REQUIRED", localizedMessage },
    { field: "rows[0].email", description: "" },
  ];
  expect(violationsIn(given)).toMatchObject(given);
  expect(violationsIn(violationsIn(given))).toEqual(violationsIn(given));
});

test.each([
  ["rows[0].email", "rows[0].email"],
  ["rows.0.email", "rows[0].email"],
  ["/rows/0/email", "rows[0].email"],
  ['labels["a.b"].c', 'labels["a.b"].c'],
  ["zip.01234", 'zip["01234"]'],
  ["", ""],
])("the path %j is the field %j", (path, field) => {
  expect([violationOf({ path }).field, violationOf({ field: path }).field]).toEqual([field, field]);
});

test.each([
  [{ code: "too_small" }, "TOO_SMALL"],
  [{ ruleId: "string.min_len" }, "STRING_MIN_LEN"],
  [{ rule: "isISO31661Alpha2" }, "IS_ISO31661_ALPHA2"],
  [{ code: "parseURLPath" }, "PARSE_URL_PATH"],
  [{ code: " @acme/no-spaces! " }, "ACME_NO_SPACES"],
  [{ code: `${"a".repeat(62)}.b` }, "A".repeat(62)],
  [{ reason: "taken", code: "custom" }, "TAKEN"],
  [{ reason: "row 7 of the SECRET table" }, ""],
  [{ code: 7 }, ""],
])("%j gives the reason %j", (issue, reason) => {
  expect(violationOf(issue).reason).toBe(reason);
});

test.each([
  [[{ message: "m" }, { field: "email" }], /item 1 has no message or description; got Object$/],
  [["is wrong"], /item 0 has no message or description; got "is wrong"$/],
  [[new Error("db is down")], /item 0 is an Error, whose text may be private; got Error$/],
  [null, /must be a list of issues, such as .*; got null$/],
])("the TypeError names what is wrong (%#)", (issues, message) => {
  expect(() => badRequest(issues)).toThrow(TypeError);
  expect(() => badRequest(issues)).toThrow(message);
});

// This build beside the first release, in one process.
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import * as current from "errwire";
import { BadRequestSchema } from "errwire/details";
import { afterEach, describe, expect, test } from "vitest";
import { run, tsc } from "../support/run.js";

const folder = resolve("test/package/build/released");
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
run("git", [
  "archive",
  "--output",
  `${folder}.tar`,
  "7946c47",
  "src",
  "gen",
  "package.json",
  "tsconfig.json",
]);
run("tar", ["-xf", `${folder}.tar`, "-C", folder]);
tsc(["--noCheck"], { cwd: folder });
const released = await import(`${folder}/dist/esm/src/index.js`);

const domain = "users.example.com";
const declare = (e) => ({
  ErrGone: e.sentinel({ domain, reason: "GONE", code: 5, message: "gone" }),
  ErrLocked: e.sentinel({ domain, reason: "LOCKED", message: "locked" }),
  Quota: e.defineError({ domain, reason: "QUOTA", fields: { limit: "number" }, message: "quota" }),
});

afterEach(() => current.configure({ stack: undefined, onCreate: undefined }));

describe.each([
  ["the release", released, current],
  ["this build", current, released],
])("errors made by %s", (_, maker, asker) => {
  const [made, asked] = [declare(maker), declare(asker)];
  const details = [maker.detail(BadRequestSchema, { fieldViolations: [{ field: "id" }] })];
  const local = maker.wrap(
    maker.join(made.ErrGone, new made.Quota({ limit: 6 }), maker.mask(made.ErrLocked)),
    "saving",
    { details, hint: "retry", userMessage: "Sorry", fields: { id: 1n }, secondary: [new TypeError("late")] },
  );
  const answers = (e, { ErrGone, ErrLocked, Quota }, err) => [
    e.is(err, ErrGone),
    e.is(err, ErrLocked),
    e.as(err, Quota)?.fields,
    e.codeOf(err),
    e.hintsOf(err),
    e.userMessageOf(err),
    e.fieldsOf(err),
    e.findDetail(err, BadRequestSchema)?.fieldViolations[0].field,
    e.walk(err).every((link) => link instanceof Error),
    e.framesOf(err)[0].file,
  ];
  const expected = [
    true,
    false,
    { limit: 6 },
    5,
    ["retry"],
    "Sorry",
    { id: 1n, limit: 6 },
    "id",
    true,
    "test/package/released.test.ts",
  ];

  test.each([
    ["as they are", local],
    ["decoded by their maker", maker.decode(maker.encode(local))],
    ["encoded by their maker", asker.decode(maker.encode(local))],
    ["encoded by the other", maker.decode(asker.encode(local))],
    ["wrapped by the other", asker.wrap(local)],
  ])("match in the other copy %s", (_, err) => {
    expect(answers(asker, asked, err)).toEqual(expected);
    expect(answers(asker, made, err)).toEqual(expected);
  });

  test("share portable classes and settings", () => {
    class Driver extends Error {}
    maker.portable(Driver, { domain, reason: "DRIVER" });
    expect(asker.is(asker.decode(asker.encode(new Driver())), Driver)).toBe(true);
    maker.configure({ stack: false, onCreate: () => ({ hint: "shared" }) });
    const err = new asker.RichError("m");
    expect([asker.framesOf(err), asker.hintsOf(err)]).toEqual([[], ["shared"]]);
  });
});

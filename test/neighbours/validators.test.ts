import "reflect-metadata";
import { create } from "@bufbuild/protobuf";
import { createStandardSchema, createValidator, violationsToProto } from "@bufbuild/protovalidate";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { type } from "arktype";
import { plainToInstance, Type } from "class-transformer";
import { IsEmail, IsInt, Min, MinLength, ValidateNested, validate } from "class-validator";
import {
  badRequest,
  Code,
  codeOf,
  detail,
  ErrBadRequest,
  encode,
  findDetail,
  findDetails,
  framesOf,
  fromStatus,
  is,
  toLog,
  toStatus,
  userMessageOf,
} from "errwire";
import { BadRequestSchema, HelpSchema } from "errwire/details";
import { body, validationResult } from "express-validator";
import Joi from "joi";
import * as s from "superstruct";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as yup from "yup";
import { z } from "zod";
import { SignUpSchema } from "./support/sign-up-schema.js";

const input = { rows: [{ email: "ann@a.test" }, { email: "SECRET" }], labels: { "a.b": "SECRET" }, age: 3 };
const PATHS = ["age", 'labels["a.b"]', "rows[1].email"];

const violationsIn = (err) => findDetail(err, BadRequestSchema).fieldViolations;
const pathsOf = (issues) => violationsIn(badRequest(issues)).map(({ field }) => field);
const standard = (schema, value = input) => schema["~standard"].validate(value).issues;

const zod = z.object({
  rows: z.array(z.object({ email: z.email() })),
  labels: z.record(z.string(), z.email()),
  age: z.number().min(18),
});
const email = v.pipe(v.string(), v.email("is no email"));
const valibot = v.object({
  rows: v.array(v.object({ email })),
  labels: v.record(v.string(), email),
  age: v.pipe(v.number(), v.minValue(18)),
});
const arkEmail = type("string.email").configure({ message: "is no email" });
const arktype = type({
  rows: type({ email: arkEmail }).array(),
  labels: { "[string]": arkEmail },
  age: "number >= 18",
});

function decorated(properties) {
  class Dto {}
  for (const [name, decorators] of Object.entries(properties)) {
    for (const decorate of decorators) decorate(Dto.prototype, name);
  }
  return Dto;
}
const nested = (Class) => [ValidateNested({ each: true }), Type(() => Class)];
const Row = decorated({ email: [IsEmail()] });
const SignUp = decorated({
  rows: nested(Row),
  labels: nested(decorated({ "a.b": [IsEmail()] })),
  age: [Min(18)],
});

const message = create(SignUpSchema, input);
const { violations } = createValidator().validate(SignUpSchema, message);

const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const jsonEmail = { type: "string", format: "email" };
const jsonSchema = object({
  rows: { type: "array", items: object({ email: jsonEmail }) },
  labels: object({}, { additionalProperties: jsonEmail }),
  age: { type: "number", minimum: 18 },
});
function ajvErrors(schema, value, options = {}) {
  const check = addFormats(new Ajv({ allErrors: true, ...options })).compile(schema);
  check(value);
  return check.errors;
}

const joiEmail = Joi.string().email({ tlds: false });
const joi = Joi.object({
  rows: Joi.array().items(Joi.object({ email: joiEmail })),
  labels: Joi.object().pattern(/./, joiEmail),
  age: Joi.number().min(18),
});
const yupSchema = yup.object({
  rows: yup.array(yup.object({ email: yup.string().email() })),
  labels: yup.object({ "a.b": yup.string().email() }),
  age: yup.number().min(18),
});
const yupError = await yupSchema.validate(input, { abortEarly: false }).catch((err) => err);
const structEmail = s.refine(s.string(), "email", (text) => text.includes("@") || "is no email");
const struct = s.object({
  rows: s.array(s.object({ email: structEmail })),
  labels: s.record(s.string(), structEmail),
  age: s.min(s.number(), 18),
});
const request = { body: input };
await body(["rows.*.email", "labels.*"]).isEmail().run(request);
await body("age", "must be 18 or more").isInt({ min: 18 }).run(request);

/** The reasons at `age` and at `rows[1].email`. The others' issues name no rule. */
const REASONS = {
  zod: ["TOO_SMALL", "INVALID_FORMAT"],
  "zod as a Standard Schema": ["TOO_SMALL", "INVALID_FORMAT"],
  valibot: ["MIN_VALUE", "EMAIL"],
  "valibot as a Standard Schema": ["MIN_VALUE", "EMAIL"],
  arktype: ["MIN", "PATTERN"],
  "arktype as a Standard Schema": ["MIN", "PATTERN"],
  "class-validator": ["MIN", "IS_EMAIL"],
  "class-validator without targets": ["MIN", "IS_EMAIL"],
  protovalidate: ["INT32_GTE", "STRING_EMAIL"],
  "protovalidate's messages": ["INT32_GTE", "STRING_EMAIL"],
  Ajv: ["MINIMUM", "FORMAT"],
  Joi: ["NUMBER_MIN", "STRING_EMAIL"],
  yup: ["MIN", "EMAIL"],
  "yup's one error": ["MIN", "EMAIL"],
  superstruct: ["MIN", "EMAIL"],
};

describe.each([
  ["Ajv", ajvErrors(jsonSchema, input, { verbose: true })],
  ["Joi", joi.validate(input, { abortEarly: false }).error.details],
  ["yup", yupError.inner],
  ["yup's one error", [yupError]],
  ["superstruct", s.validate(input, struct)[0].failures()],
  ["express-validator", validationResult(request).array()],
  ["zod", zod.safeParse(input, { reportInput: true }).error.issues],
  ["zod as a Standard Schema", standard(zod)],
  ["valibot", v.safeParse(valibot, input).issues],
  ["valibot as a Standard Schema", standard(valibot)],
  ["arktype", arktype(input)],
  ["arktype as a Standard Schema", standard(arktype)],
  ["class-validator", await validate(plainToInstance(SignUp, input))],
  [
    "class-validator without targets",
    await validate(plainToInstance(SignUp, input), { validationError: { target: false } }),
  ],
  ["protovalidate", violations],
  ["protovalidate's messages", violationsToProto(violations)[0].violations],
  ["protovalidate as a Standard Schema", standard(createStandardSchema(SignUpSchema), message)],
])("%s", (name, issues) => {
  const local = badRequest(issues);

  test.each([
    ["here", local],
    ["after a hop", fromStatus(toStatus(local))],
  ])("gives each path and message %s", (_where, err) => {
    expect([is(err, ErrBadRequest), codeOf(err), err.reason]).toEqual([
      true,
      Code.INVALID_ARGUMENT,
      "BAD_REQUEST",
    ]);
    expect(
      violationsIn(err)
        .map(({ field }) => field)
        .sort(),
    ).toEqual(PATHS);
    expect(violationsIn(err).find(({ field }) => field === "age").description).toContain("18");
    const reasonAt = (path) => violationsIn(err).find(({ field }) => field === path).reason;
    expect(["age", "rows[1].email"].map(reasonAt)).toEqual(REASONS[name] ?? ["", ""]);
  });

  test("keeps the rejected value out of the wire and the log", () => {
    expect(`${Buffer.from(encode(local))}${JSON.stringify([local, toLog(local)])}`).not.toContain("SECRET");
  });
});

test("a value that the validator's own message holds is sent with it", () => {
  const { issues } = v.safeParse(v.number(), "SECRET");
  expect(violationsIn(badRequest(issues))).toMatchObject([{ field: "", description: issues[0].message }]);
  expect(issues[0].message).toContain("SECRET");
});

test("a list at the top, a numeric key, a symbol, a Map and a Set", () => {
  const key = Symbol("key");
  expect(pathsOf(standard(z.array(z.array(z.string())), [[1]]))).toEqual(["[0][0]"]);
  expect(pathsOf(standard(z.record(z.string(), z.string()), { 7: 1, größe: 1 }))).toEqual(['["7"]', "größe"]);
  expect(pathsOf([{ message: "m", path: [key, { key }] }])).toEqual(['["Symbol(key)"]["Symbol(key)"]']);
  const map = new Map([
    ["a", 1],
    [{ name: "SECRET" }, 1],
    [["SECRET"], 1],
  ]);
  expect(pathsOf(standard(v.object({ map: v.map(v.any(), v.string()) }), { map }))).toEqual([
    "map.a",
    "map",
    "map",
  ]);
  expect(pathsOf(standard(z.object({ map: z.map(z.any(), z.string()) }), { map }))).toEqual([
    "map.a",
    "map",
    "map",
  ]);
  expect(pathsOf(standard(v.object({ set: v.set(v.number()) }), { set: new Set(["SECRET"]) }))).toEqual([
    "set",
  ]);
});

test("class-validator: each failed constraint, a property that is not allowed, and an unknown value", async () => {
  const Dto = decorated({ message: [IsInt(), MinLength(2)] });
  const options = { whitelist: true, forbidNonWhitelisted: true };
  const errors = await validate(plainToInstance(Dto, { message: "x", admin: true }), options);
  expect(pathsOf(errors)).toEqual(["admin", "message", "message"]);
  expect(pathsOf(await validate({}))).toEqual([""]);
});

test("Ajv: a property that is missing or not allowed, escapes, the root, and no messages", () => {
  const closed = object({ "a/b~": { type: "string" } }, { required: ["name"], additionalProperties: false });
  expect(pathsOf(ajvErrors(object({ user: closed }), { user: { "a/b~": 1, admin: true } }))).toEqual([
    "user.name",
    "user.admin",
    'user["a/b~"]',
  ]);
  expect(pathsOf(ajvErrors(closed, {}))).toEqual(["name"]);
  expect(violationsIn(badRequest(ajvErrors(closed, 7, { messages: false })))).toMatchObject([
    { field: "", description: "type", reason: "TYPE" },
  ]);
});

test("yup's error when it stops at the first, and yup and Joi as Standard Schemas", async () => {
  const adult = { ...input, rows: [], labels: {} };
  expect(pathsOf([await yupSchema.validate(adult).catch((err) => err)])).toEqual(["age"]);
  for (const schema of [yupSchema, joi]) {
    expect(pathsOf((await schema["~standard"].validate(adult)).issues)).toEqual(["age"]);
  }
});

test("the options are those of any error, and the stack starts at the caller", function signUp() {
  const { error } = zod.safeParse(input);
  const err = badRequest(error.issues, {
    cause: error,
    userMessage: "Check the form.",
    details: [detail(HelpSchema, {})],
  });
  expect([err.cause, userMessageOf(err), findDetails(err, HelpSchema).length]).toEqual([
    error,
    "Check the form.",
    1,
  ]);
  expect(framesOf(err)[0].function).toBe("signUp");
  expect(violationsIn(badRequest([]))).toEqual([]);
});

test.each([
  ["a ZodError", zod.safeParse(input).error],
  ["a result", v.safeParse(valibot, input)],
  ["a promise", validate({})],
  ["a success's issues", undefined],
  ["a list of texts", ["is wrong"]],
  ["a list of errors", [new Error("db is down")]],
  ["a list with a gap", Array(1)],
  ["a list of other objects", [{ email: "x" }]],
])("%s is no list of issues, and the TypeError names the mend", (_, value) => {
  expect(() => badRequest(value)).toThrow(TypeError);
  expect(() => badRequest(value)).toThrow(/must be a list of issues, such as zod's error.issues/);
});

test("no validator's error is mapped by itself, since it may be about an upstream's answer", () => {
  const thrown = [
    zod.safeParse(input).error,
    new v.ValiError(v.safeParse(valibot, input).issues),
    createValidator().validate(SignUpSchema, message).error,
  ];
  for (const err of thrown)
    expect(toStatus(err)).toMatchObject({ code: Code.UNKNOWN, message: "unknown error", details: [] });
});

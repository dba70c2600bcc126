import { readFileSync } from "node:fs";
import { Code, detail } from "errwire";
import { ErrorInfoSchema } from "errwire/details";
import { toProblem } from "errwire/http";
import { expect, test } from "vitest";
import { cases, violations } from "../support/cases.js";
import { printed, refusalOf, run } from "./command.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

const message = "schon vergeben: ü";
const info = { domain: "example.com", reason: "TAKEN", metadata: { id: "7" } };
const details = [
  { "@type": "type.googleapis.com/google.rpc.ErrorInfo", ...info },
  {
    "@type": "type.googleapis.com/google.rpc.BadRequest",
    fieldViolations: [{ field: "f0", description: "is wrong" }],
  },
];
const packed = [detail(ErrorInfoSchema, info), violations(1)].map(({ typeUrl, value }) => ({
  type: typeUrl.split("/")[1],
  value: Buffer.from(value).toString("base64"),
}));
const gateway = { code: Code.ALREADY_EXISTS, message, details };
const google = { error: { code: 409, status: "ALREADY_EXISTS", message, details } };
const pretty = JSON.stringify(google, null, 2);

const TREE = `[ALREADY_EXISTS] ${message}
--- in another process ---
Taken: ${message}
    is: example.com/TAKEN id="7"
    code: ALREADY_EXISTS
    detail: google.rpc.BadRequest
      - field="f0" description="is wrong"
`;

test.each(
  Object.entries({
    "grpc-gateway's": JSON.stringify(gateway),
    "grpc-gateway's in a stream": `{"result":{"text":"first"}}\n${JSON.stringify({ error: gateway })}\n`,
    "Google's": pretty,
    "Google's in a stream": JSON.stringify([{ text: "first" }, google]),
    "Connect's": JSON.stringify({ code: "already_exists", message, details: packed }),
    "Connect's in a stream": JSON.stringify({ error: { code: "already_exists", message, details: packed } }),
    "with the schema's own field names": JSON.stringify(gateway).replace(
      "fieldViolations",
      "field_violations",
    ),
    "after the headers, as curl -i prints it": `HTTP/1.1 409 Conflict\r\ncontent-type: application/json\r\n\r\n${pretty}`,
    "in a line of a log": `12:00:01 [warn] call failed: ${JSON.stringify(gateway)} (attempt [2])`,
    "between prompts": `$ curl -d '{"code":5,"message":"x"}' localhost\n${pretty}ann@box:~$ `,
    "wrapped and quoted in a mail": `\n${JSON.stringify(gateway).replace(/.{1,50}/g, "> $&\n")}`,
    "with its code in quotes": JSON.stringify({ ...gateway, code: "6" }),
    "with no-break spaces": pretty.replaceAll(" ", "\u00a0"),
    "in quotes": `'${JSON.stringify(gateway)}'`,
    "as a string in JSON": JSON.stringify(JSON.stringify(gateway)),
    "with CRLF and a byte-order mark": `\ufeff${pretty.replaceAll("\n", "\r\n")}\r\n`,
    "in UTF-16": Buffer.from(`\ufeff${pretty}`, "utf16le"),
  }),
)("reads JSON: %s", (_, input) => {
  expect(printed(input)).toBe(TREE);
});

test("shows the members that a gateway has added to a status", () => {
  const tree = printed(JSON.stringify({ ...gateway, traceId: "t1" }));
  expect(tree).toMatch(/is: example.com\/TAKEN.*fields: traceId="t1"/s);
});

test("reads JSON from an argument", () => {
  expect(run(["decode", JSON.stringify(gateway)]).stdout).toBe(TREE);
});

test("reads errwire's own problem, with its chain", () => {
  const { body } = toProblem(cases.wrapped(), { audience: "internal" });
  expect(printed(body)).toMatch(/^\[NOT_FOUND\] handling request: loading user 42.*cases\.js/s);
});

test.each([
  (value) => `  "grpcStatus": "${value}",`,
  (value) => `grpcStatus: '${value}'`,
  (value) => `"grpcStatus":"${value.replace(/.{40}/g, "$&\r\n")}"}`,
  (value) => `{"title":"Not Found","grpcStatus":"${value}","request`,
  (value) => JSON.stringify({ level: "error", body: JSON.stringify({ grpcStatus: value }) }),
])("reads a problem's grpcStatus by itself (%#)", (copy) => {
  const { grpcStatus } = JSON.parse(toProblem(cases.wrapped()).body);
  expect(printed(copy(grpcStatus))).toContain("is: users.example.com/USER_GONE");
});

test("reads another server's problem, with its extensions", () => {
  const problem = { type: "https://example.com/credit", title: "No credit", status: 403, balance: 30 };
  expect(JSON.parse(run(["decode", "--json"], JSON.stringify(problem)).stdout)).toMatchObject({
    code: "PERMISSION_DENIED",
    message: "No credit",
    fields: { type: problem.type, balance: 30 },
  });
});

test.each([
  ['{"code": 5, "sku": "A1"}', /the JSON is not an error of/],
  ['{"code": 5, "message": "m", "details": ["too long"], "sku": "A1"}', /the JSON is not an error of/],
  ['{"code": 0, "message": "fine"}', /the JSON is not an error of/],
  ['{"code":13,"message":"rpc error: code = NotFound desc = x', /the JSON is not valid/],
  ['{"note":"grpc-status: 5"}', /the JSON is not an error of .*; found "{/],
  [`$ call -d '{"code":5}'\n{"text":"ok"}`, /the JSON is not an error of/],
  [pretty.slice(0, 90), /the JSON is not valid/],
  [Buffer.from(pretty, "latin1"), /neither UTF-8 nor UTF-16/],
])("other JSON gets one line that names the cause (%#)", (input, cause) => {
  expect(refusalOf(input)).toMatch(cause);
});

test.each([[["--version"]], [["decode", "--version"]], [["-v"]]])(
  "%j prints the package's version",
  (args) => {
    expect(run(args)).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  },
);

// The forms of grpcurl and curl, written out. test/upstreams/decode.test.ts runs the programs themselves.
import { gzipSync } from "node:zlib";
import { detail } from "errwire";
import { ErrorInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { bytesOf } from "../support/wire.js";
import { PASTES, printed, refusalOf } from "./command.js";

const info = detail(ErrorInfoSchema, { domain: "example.com", reason: "NO_ROW", metadata: { id: "é" } });
const message = "kein Schlüssel: 100%";
const status = Buffer.from(bytesOf({ code: 5, message, details: [info] })).toString("base64");
const TREE = printed(status);
const BARE = printed(bytesOf({ code: 5, message, details: [] }));

const unknown = {
  "@error": "not recognized",
  "@type": info.typeUrl,
  "@value": Buffer.from(info.value).toString("base64"),
};
const known = { "@type": info.typeUrl, domain: "example.com", metadata: { id: "é" }, reason: "NO_ROW" };
const octal = (bytes) =>
  [...Buffer.from(bytes)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
const asText = `type_url: "${info.typeUrl}"\nvalue: "${octal(info.value)}"`;
const pretty = (json) => JSON.stringify(json, null, 2);

const head = `ERROR:\n  Code: NotFound\n  Message: ${message}\n`;
const report = (...items) =>
  `${head}  Details:\n${items.map((item, i) => `  ${i + 1})\t${item.replaceAll("\n", "\n    \t")}\n`).join("")}`;

const bareTrailers = `grpc-message: ${encodeURIComponent(message)}\r\ngrpc-status: 5\r\n`;
const trailers = `${bareTrailers}grpc-status-details-bin: ${status}\r\n`;
const headers = "HTTP/1.1 200 OK\r\naccess-control-expose-headers: grpc-status-details-bin, grpc-status\r\n";

function frame(flags, text) {
  const bytes = Buffer.concat([Buffer.of(flags, 0, 0, 0, 0), Buffer.from(text)]);
  bytes.writeUInt32BE(bytes.length - 5, 1);
  return bytes;
}
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const reply = frame(0, "grpc-status: 7");
const webText = [reply, frame(0x80, trailers)].map((bytes) => bytes.toString("base64")).join("");

describe.each([
  ["grpcurl's report", report(pretty(unknown)), TREE],
  ["its report of a known type", report(pretty(known)), TREE],
  ["its report in text format", report(asText), TREE],
  ["its report after a stream's reply", `${pretty({ code: 7 })}\n${head}`, BARE],
  [
    "its -format-error",
    `${pretty({ text: "first" })}\n${pretty({ code: 5, message, details: [unknown] })}`,
    TREE,
  ],
  [
    "its -format-error in text format",
    `code: 5\nmessage: "${octal(message)}"\ndetails: <\n${asText}\n>`,
    TREE,
  ],
  ["Go's wording", `Failed to list services: rpc error: code = NotFound desc = ${message}\n`, BARE],
  ["curl's headers", `${headers}${trailers}\r\n`, TREE],
  ["its headers without details", `${headers}${bareTrailers}\r\n`, BARE],
  ["a trailer frame as a terminal shows it", `${headers}\r\n\ufffd:${bareTrailers}`, BARE],
  ["gRPC-Web's text form", webText, TREE],
  ["gRPC-Web's text form after the headers", `${headers}\r\n${webText}`, TREE],
])("%s", (_, text, tree) => {
  test.each(Object.entries(PASTES))("%s", (_how, paste) => {
    expect(printed(paste(text))).toBe(tree);
  });
});

test.each([
  ["a body", frame(0x80, trailers), TREE],
  ["a body without details", join(reply, frame(0x80, bareTrailers)), BARE],
  ["headers and a body", join(`${headers}\r\n`, reply, frame(0x80, trailers)), TREE],
  ["compressed trailers", frame(0x81, gzipSync(trailers)), TREE],
  ["a body as hex", frame(0x80, trailers).toString("hex"), TREE],
  [
    "a Connect stream",
    join(reply, frame(2, JSON.stringify({ error: { code: "not_found", message } }))),
    BARE,
  ],
  ["a report that lost its line ends", report(pretty(known)).replace(/\s+/g, " "), TREE],
])("reads %s", (_, input, tree) => {
  expect(printed(input)).toBe(tree);
});

test("a message that quotes another error stays a message", () => {
  const quoted = `{"code":7,"message":"x"} grpc-status: 7\nrpc error: code = Aborted desc = x\nDetails:`;
  expect(printed(head.replace(message, quoted))).toBe(
    printed(bytesOf({ code: 5, message: quoted, details: [] })),
  );
  for (const input of [
    'grpc-status: 5\ngrpc-message: {"code":7}',
    'rpc error: code = NotFound desc = {"code":7}',
  ]) {
    expect(printed(input)).toMatch(/^\[NOT_FOUND\] {"code":7}\n/);
  }
  expect(printed("grpc-message: got grpc-status: 7\ngrpc-status: 5")).toMatch(
    /^\[NOT_FOUND\] got grpc-status: 7\n/,
  );
});

test.each([
  { "@type": info.typeUrl },
  { ...unknown, "@value": "" },
  { ...unknown, "@value": "/w==" },
  { ...unknown, "@value": "Cg…" },
])("an ErrorInfo that is empty or corrupt gives no identity (%#)", (item) => {
  for (const input of [report(pretty(item)), pretty({ code: 5, message, details: [item] })]) {
    expect(printed(input)).toContain(`[NOT_FOUND] ${message}`);
    expect(printed(input)).not.toContain("is: ");
  }
});

test("a detail that grpcurl could not print does not hide the others", () => {
  expect(printed(report("Error parsing detail message: bad", pretty(known)))).toMatch(
    /is: example.com\/NO_ROW.*"detail 1"="Error parsing detail message: bad"/s,
  );
});

test.each([
  [report(pretty(unknown)).slice(0, -30), /detail 1 is not valid JSON; it may have been cut short/],
  [report(asText).slice(0, -9), /cut short in "/],
  [report(), /cut short after "Details:"/],
  [report('[type.googleapis.com/google.rpc.ErrorInfo]: <\n  reason: "X"\n>'), /without -format text/],
  [head.replace("NotFound", "Lost"), /found the code "Lost"; expected/],
  [frame(0x80, trailers).subarray(0, 55), /cut short: its last frame has 50 of \d+ bytes/],
  [frame(0x80, "grpc-status: 0\r\n"), /found grpc-status 0, which is success/],
  [`${headers}${trailers.slice(0, -20)}`, /not a google.rpc.Status/],
  [
    "HTTP/1.1 502 Bad Gateway\r\n\r\n<html></html>",
    /found "HTTP\/1.1 502 Bad Gateway"; expected grpc-status/,
  ],
  ["Warning: Binary output can mess up your terminal.", /--output -/],
  ['Failed to dial target host "localhost:1": refused', /found "Failed to dial/],
])("what cannot be read is named, with what was expected (%#)", (input, cause) => {
  expect(refusalOf(input)).toMatch(cause);
});

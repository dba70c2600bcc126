// Decodes inputs that are made to cost much, and prints what became of each. Run under a cap on memory.
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { decode, format } from "errwire";
import { bytesOf, ENVELOPE, packEnvelope } from "../support/wire.js";

const status = (envelope) => bytesOf({ code: 2, message: "", details: [envelope] });
const rawEnvelope = (value) => status({ typeUrl: ENVELOPE, value });
const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, Buffer.from(bytes));
const field = (number, bytes) =>
  new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(bytes).finish();
const long = "x".repeat(100_000);

function nested(depth) {
  let value = new Uint8Array();
  for (let i = 0; i < depth; i++) value = field(7, field(1, value));
  return rawEnvelope(field(1, field(21, value)));
}

const bombs = {
  "too many bytes": () => Buffer.alloc(17 * 2 ** 20),
  "empty details": () => repeat([0x1a, 0], 8e6),
  "empty nodes": () => rawEnvelope(repeat([0x0a, 0], 8e6)),
  "nodes behind a wrong wire type": () =>
    rawEnvelope(field(5, Buffer.concat([Buffer.alloc(4), repeat([0x0a, 0], 4e6)]))),
  "unknown fields": () => rawEnvelope(repeat([0x78, 0], 8e6)),
  "packed numbers": () => rawEnvelope(field(3, Buffer.alloc(16e6))),
  "one string in many hints": () =>
    status(packEnvelope({ strings: [long], nodes: [{ hints: Array(50_000).fill(1) }] })),
  "one string in many frames": () =>
    status(
      packEnvelope({ strings: [long], frames: [1, 1, 1, 1], nodes: [{ frames: Array(50_000).fill(0) }] }),
    ),
  "one string in many links": () =>
    status(
      packEnvelope({
        strings: [long],
        nodes: Array.from({ length: 5000 }, (_, i) => ({ text: 1, mode: 1, cause: (i + 1) % 5000 })),
      }),
    ),
  "a long bigint": () =>
    status(
      packEnvelope({
        strings: ["9".repeat(1e6)],
        nodes: [{ foreignCode: { kind: { case: "bigint", value: 1 } } }],
      }),
    ),
  "deep values": () => nested(3000),
  "deep groups": () => rawEnvelope(repeat([0x7b], 1e6)),
  "shared nodes that double 1,000 times": () =>
    status(
      packEnvelope({
        strings: ["leaf"],
        nodes: Array.from({ length: 1001 }, (_, i) =>
          i < 1000 ? { mode: 1, members: [i + 1, i + 1] } : { text: 1 },
        ),
      }),
    ),
};

const outcomes = {};
for (const [name, make] of Object.entries(bombs)) {
  const bytes = make();
  try {
    outcomes[name] = `printed in under 1 MB: ${format(decode(bytes)).length < 1e6}`;
  } catch (err) {
    outcomes[name] = `${err.name}: ${err.message.replace("errwire: cannot decode an error: ", "")}`;
  }
}
console.log(JSON.stringify(outcomes));

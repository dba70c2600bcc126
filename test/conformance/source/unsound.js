import {
  call,
  detail,
  errorInfo,
  field,
  flat,
  raw,
  rawEnvelope,
  repeat,
  retryInfo,
  varint,
} from "./bytes.js";
import { INTERNAL, PUBLIC, RELAY, RETRY_INFO, SOLD_OUT, sent, withheld } from "./terms.js";

const soldOut = errorInfo(SOLD_OUT);
const hash = Buffer.alloc(4);
hash.writeUInt32LE(soldOut.hash);
const MESSAGE = "in shard 7";
const MIB = 2 ** 20;

const node = (...parts) => field(1, ...parts);
const string = (...parts) => field(2, ...parts);
/** A first node that says what the call says, with `inRoot` in it, and then `rest`. */
const root = (inRoot, ...rest) => [
  ...node(varint(1, 1), varint(6, 5), field(5, varint(3, 1)), inRoot),
  ...string(MESSAGE),
  ...rest.flat(),
];
const failed = (runs) => call(5, MESSAGE, soldOut, retryInfo(3), rawEnvelope(raw(0x2d, ...hash), runs));
const ANSWERS = { code: 5, message: MESSAGE, is: [SOLD_OUT], details: [RETRY_INFO] };

const accepted = (name, runs) => ({
  name,
  ...failed(runs),
  answers: { ...ANSWERS, truncated: false },
  sends: [],
});

const refused = (name, runs) => ({
  name,
  ...failed(runs),
  refused: "envelope",
  answers: { ...ANSWERS, truncated: true, frames: [] },
  sends: [
    sent(RELAY, { ...ANSWERS, message: "not found", truncated: true }, { lacks: [MESSAGE] }),
    sent(INTERNAL, { ...ANSWERS, truncated: true }),
  ],
});

const refusedStatus = (name, status) => ({
  name,
  code: 5,
  message: MESSAGE,
  status,
  refused: "status",
  answers: { code: 5, message: MESSAGE, is: [], details: [] },
  sends: [withheld(PUBLIC)],
});

function nested(depth, around) {
  let value = [];
  for (let i = 0; i < depth; i++) value = around(value);
  return field(21, value);
}

const bigint = (digits) => root(field(21, varint(4, 2)), string(digits));
const sound = call(5, MESSAGE, soldOut).status;

export const badBytes = [
  accepted("the envelope that the bad ones are made from", root([])),
  accepted("numbers that are not packed", root([...varint(4, 1), ...varint(4, 2)], node(), node())),
  accepted("a process past the end of the services", root(varint(14, 7))),
  refusedStatus("a status that is cut short", raw(...flat(sound).subarray(0, -3))),
  refusedStatus("a status that is no protobuf", repeat([0xff], 20)),
  refused("no nodes", []),
  refused("an envelope that is cut short", raw(...flat(root([])).subarray(0, -3))),
  refused("an envelope that is no protobuf", repeat([0xff], 20)),
  refused("field number 0", root([], raw(0, 0))),
  refused("a node that is its own cause", root(varint(3, 1), node(varint(3, 1)))),
  refused("a cause that points back", root(varint(3, 2), node(), node(varint(3, 1)))),
  refused("a cause past the end", root(varint(3, 1))),
  refused("the root as a member", root(varint(4, 0))),
  refused("a passed node past the end", root(varint(17, 5))),
  refused("a secondary node past the end", root(varint(18, 5))),
  refused("a text past the end", root([], node(varint(1, 2)))),
  refused("a name past the end", root(varint(9, 2))),
  refused("a public text past the end", root(varint(10, 2))),
  refused("a hint past the end", root(varint(13, 2))),
  refused("a service past the end", root([], varint(4, 2))),
  refused("a frame past the end", root(varint(8, 0), field(3, raw(1, 1, 1)))),
  refused(
    "a frame number that overflows 32 bits when multiplied",
    root(varint(8, 2 ** 30), field(3, raw(1, 1, 1, 1))),
  ),
  refused("a frame's file past the end", root(varint(8, 0), field(3, raw(1, 2, 1, 1)))),
  refused("a field's text past the end", root(field(11, field(2, varint(1, 2))))),
  refused("a type URL past the end", root(field(12, varint(1, 2)))),
  refused("an alias without a reason", root(field(5, varint(5, 1)))),
  refused("a bigint that is no integer", bigint("1e3")),
  {
    name: "a corrupt ErrorInfo",
    ...call(5, MESSAGE, detail("google.rpc.ErrorInfo", raw(0xff)), retryInfo(3)),
    answers: { ...ANSWERS, is: [] },
    sends: [withheld(PUBLIC)],
  },
];

const hints = (count) => root(field(13, repeat([2], count)), string(repeat("x", 99_999)));
const members = (count) => root(field(4, repeat([1], count)), node());

export const bounds = [
  accepted("15 MiB", root([], string(repeat("x", 15 * MIB)))),
  refusedStatus("more than 16 MiB", failed(root([], string(repeat("x", 16 * MIB)))).status),
  accepted("a shared string that expands to less than 16 MiB", hints(167)),
  refused("a shared string that expands to more than 16 MiB", hints(168)),
  refused(
    "a shared frame that expands to more than 16 MiB",
    root(field(8, repeat([0], 200)), field(3, raw(2, 0, 1, 1)), string(repeat("x", 99_999))),
  ),
  accepted("249,000 unknown fields", root([], repeat([0x78, 0], 249_000))),
  refused("more than 250,000 unknown fields", root([], repeat([0x78, 0], 250_001))),
  refused("more than 250,000 messages", root(repeat([0x5a, 0], 250_001))),
  refused("more than 2,000,000 strings", root([], repeat([0x12, 0], 2_000_001))),
  refused("more than 2,000,000 packed numbers", root([], field(3, repeat([0], 2_000_001)))),
  refusedStatus("more than 250,000 details", [...sound, ...repeat([0x1a, 0], 250_001)]),
  accepted("200,000 links", root([], repeat([0x0a, 0], 199_999))),
  refused("more than 200,000 links", root([], repeat([0x0a, 0], 200_000))),
  accepted("1,000,000 pointers", members(1_000_000)),
  refused("more than 1,000,000 pointers", members(1_000_001)),
  accepted("a value of 30 levels", root(nested(30, (value) => field(8, field(1, field(2, value)))))),
  refused("more than 100 nested messages", root(nested(51, (value) => field(7, field(1, value))))),
  refused("groups nested without end", root([], repeat([0x7b], 100_000))),
  accepted("a bigint of 1,000 characters", bigint(repeat("9", 1000))),
  refused("a bigint of more than 1,000 characters", bigint(repeat("9", 1001))),
  accepted(
    "shared nodes whose message doubles 100 times",
    root(
      varint(3, 1),
      ...Array.from({ length: 100 }, (_, i) => node(varint(2, 1), field(4, raw(i + 2, i + 2)))),
      node(varint(1, 1)),
    ),
  ),
];

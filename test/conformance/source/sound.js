import { call, detail, envelope, errorInfo, field, requestInfo, retryInfo, userMessage } from "./bytes.js";
import {
  APPEND,
  DENIED,
  ENVELOPE,
  ERROR_INFO,
  INTERNAL,
  ITEM_GONE,
  NO_ROW,
  NOT_VALID,
  PREPEND,
  PUBLIC,
  RELAY,
  REQUEST_INFO,
  RETRY_INFO,
  relayDomains,
  relayErrors,
  SOLD_OUT,
  sent,
  USER_MESSAGE,
  withheld,
} from "./terms.js";

const soldOut = errorInfo(SOLD_OUT, { left: "2" });
const soldOutNode = {
  text: "only 2 left",
  publicText: "only 2 left",
  code: 5,
  identities: [{ also: [ITEM_GONE], fields: { left: 2 } }],
};
const SOLD_OUT_FIELDS = { name: SOLD_OUT, fields: { left: "2" } };
const PUBLIC_SOLD_OUT = {
  code: 5,
  message: "only 2 left",
  is: [SOLD_OUT, ITEM_GONE],
  frames: [],
  truncated: false,
};

/** A case in which an internal server keeps all that a reader answers. */
const whole = (name, failed, answers, ...sends) => ({
  name,
  ...failed,
  answers: { truncated: false, ...answers },
  sends: [sent(INTERNAL, { truncated: false, ...answers }), ...sends],
});

const CARRY_FRAMES = [
  "google.rpc.DebugInfo",
  "cockroach.errorspb.EncodedError",
  "temporal.api.failure.v1.Failure",
  "temporal.api.errordetails.v1.QueryFailedFailure",
  "temporal.api.errordetails.v1.MultiOperationExecutionFailure",
  "stack.Stack",
  "stack.Stack+json",
];
const STARTED = "temporal.api.errordetails.v1.WorkflowExecutionAlreadyStartedFailure";

export const withoutEnvelope = [
  whole(
    "a code and a message",
    call(5, "no row in shard 7"),
    {
      code: 5,
      message: "no row in shard 7",
      httpStatus: 404,
      is: [],
      identities: [],
      details: [],
      frames: [],
    },
    withheld(PUBLIC),
    withheld(relayDomains("shop.example.com")),
    sent(RELAY, { code: 5, message: "no row in shard 7" }, { topLevel: [] }),
    sent([INTERNAL, RELAY], { code: 5, message: "no row in shard 7" }),
    sent(relayDomains("errwire"), { code: 5, message: "no row in shard 7" }),
  ),
  ...[
    [1, "cancelled"],
    [4, "deadline exceeded"],
    [14, "unavailable"],
  ].map(([code, text]) =>
    whole(
      `an outage keeps its code and loses its text: ${text}`,
      call(code, "dial 10.0.0.7:5432"),
      { code, message: "dial 10.0.0.7:5432" },
      ...[PUBLIC, RELAY, [INTERNAL, RELAY]].map((servers) => withheld(servers, code, text)),
    ),
  ),
  ...[
    [2, "unknown error"],
    [13, "internal error"],
    [15, "data loss"],
  ].map(([code, text]) =>
    whole(
      `a fault's text is not relayed: ${text}`,
      call(code, "panic in store.go"),
      { code, message: "panic in store.go", httpStatus: 500 },
      withheld(PUBLIC),
      ...[RELAY, [INTERNAL, RELAY]].map((servers) => withheld(servers, code, text)),
    ),
  ),
  whole(
    "an ErrorInfo and the standard details",
    call(8, "only 2 left", soldOut, userMessage("Sold out."), retryInfo(3), requestInfo("theirs")),
    {
      code: 8,
      message: "only 2 left",
      httpStatus: 429,
      is: [SOLD_OUT],
      identities: [SOLD_OUT_FIELDS],
      details: [USER_MESSAGE, RETRY_INFO, REQUEST_INFO],
      userMessage: "Sold out.",
      retryAfterMs: 3000,
    },
    ...[PUBLIC, relayErrors(ITEM_GONE), relayDomains("db.example.com")].map((server) => withheld(server)),
    ...[RELAY, relayErrors(SOLD_OUT), relayDomains("shop.example.com")].map((server) =>
      sent(
        server,
        { code: 8, message: "only 2 left", identities: [SOLD_OUT_FIELDS], retryAfterMs: 3000 },
        { topLevel: [ERROR_INFO, USER_MESSAGE, RETRY_INFO, REQUEST_INFO], holds: ["theirs"] },
      ),
    ),
    sent(
      { ...RELAY, requestId: "ours" },
      { code: 8, is: [SOLD_OUT] },
      { topLevel: [ERROR_INFO, USER_MESSAGE, RETRY_INFO, REQUEST_INFO], holds: ["ours"], lacks: ["theirs"] },
    ),
    sent(
      { ...PUBLIC, requestId: "ours" },
      { code: 13, is: [] },
      { topLevel: [REQUEST_INFO], holds: ["ours"] },
    ),
  ),
  whole(
    "a fault with an ErrorInfo was worded for callers",
    call(13, "the till is broken", errorInfo(DENIED)),
    { code: 13, message: "the till is broken", is: [DENIED] },
    sent(RELAY, { code: 13, message: "the till is broken", is: [DENIED] }, { topLevel: [ERROR_INFO] }),
  ),
  whole(
    "a second ErrorInfo is an identity too",
    call(5, "gone", soldOut, errorInfo(NO_ROW, { table: "items" })),
    {
      is: [SOLD_OUT, NO_ROW],
      identities: [SOLD_OUT_FIELDS, { name: NO_ROW, fields: { table: "items" } }],
      details: [],
    },
    sent(RELAY, { is: [SOLD_OUT, NO_ROW] }, { topLevel: [ERROR_INFO, ENVELOPE] }),
    sent(relayErrors(SOLD_OUT), { code: 5, message: "gone", is: [SOLD_OUT] }, { lacks: ["items"] }),
    withheld(relayDomains("shop.example.com")),
  ),
  ...CARRY_FRAMES.map((type) =>
    whole(
      `a detail that carries frames: ${type}`,
      call(9, "not now", detail(type, field(1, "secret.go:12")), detail(STARTED, field(2, "run-1"))),
      { code: 9, details: [type, STARTED] },
      sent(RELAY, { code: 9, message: "not now" }, { topLevel: [STARTED], lacks: ["secret.go"] }),
    ),
  ),
  whole(
    "the request id goes after the error's own details",
    call(6, "it is running", detail(STARTED, field(2, "run-1"))),
    { code: 6, details: [STARTED] },
    sent(
      { ...RELAY, requestId: "ours" },
      { code: 6 },
      { topLevel: [STARTED, REQUEST_INFO], holds: ["run-1"] },
    ),
  ),
];

const chain = envelope(
  soldOut,
  [
    {
      text: "in shard 7",
      mode: PREPEND,
      cause: 1,
      fields: { shard: "eu-secret" },
      frames: [["buy", "src/shop.ts", 12]],
    },
    {
      ...soldOutNode,
      process: 1,
      details: [retryInfo(3)],
      frames: [
        ["take", "stock.py", 40],
        ["main", "app.py", 7],
      ],
    },
  ],
  { services: ["storefront", "warehouse"] },
);
const CHAIN_MESSAGE = "in shard 7: only 2 left";
const CHAIN_FRAMES = ["src/shop.ts:12", "stock.py:40", "app.py:7"];
const CHAIN_SECRETS = ["shard", "eu-secret", "shop.ts", "stock.py", "storefront", "warehouse"];
const denied = errorInfo(DENIED);
const deniedNode = { text: "not allowed", publicText: "not allowed", code: 7, identities: [{}] };
const noRowNode = {
  text: "no row",
  publicText: "no row",
  code: 5,
  identities: [{ name: NO_ROW, fields: { table: "items" } }],
};
const typed = {
  text: "é😀",
  number: 1.5,
  large: 1e21,
  small: 1e-7,
  nan: Number.NaN,
  yes: true,
  big: 2n ** 63n - 1n,
  date: new Date("2030-01-02T03:04:05.678Z"),
  bytes: new Uint8Array([251, 255]),
  list: [1, 2],
  texts: ["a", "b"],
  bigs: [7n],
};
const TYPED_AS_TEXT = {
  text: "é😀",
  number: "1.5",
  large: "1e+21",
  small: "1e-7",
  nan: "NaN",
  yes: "true",
  big: "9223372036854775807",
  date: "2030-01-02T03:04:05.678Z",
  bytes: "+/8=",
  list: "[1,2]",
  texts: '["a","b"]',
  bigs: '["7"]',
};
const wide = errorInfo(SOLD_OUT, { name: "é😀" });

export const withEnvelope = [
  whole(
    "a wrapped child, from two processes",
    call(5, CHAIN_MESSAGE, soldOut, retryInfo(3), chain),
    {
      code: 5,
      message: CHAIN_MESSAGE,
      httpStatus: 404,
      is: [SOLD_OUT, ITEM_GONE],
      identities: [SOLD_OUT_FIELDS],
      details: [RETRY_INFO],
      retryAfterMs: 3000,
      frames: CHAIN_FRAMES,
      printed: ["storefront", "warehouse", "stock.py:40", "eu-secret"],
    },
    ...[PUBLIC, [INTERNAL, PUBLIC], relayErrors(DENIED)].map((servers) => withheld(servers)),
    ...[
      RELAY,
      [INTERNAL, RELAY],
      [RELAY, RELAY],
      relayErrors(ITEM_GONE),
      relayDomains("shop.example.com"),
    ].map((servers) =>
      sent(
        servers,
        { ...PUBLIC_SOLD_OUT, identities: [SOLD_OUT_FIELDS], retryAfterMs: 3000 },
        { topLevel: [ERROR_INFO, RETRY_INFO, ENVELOPE], lacks: CHAIN_SECRETS },
      ),
    ),
    sent({ ...INTERNAL, service: "edge" }, { frames: CHAIN_FRAMES, printed: ["storefront", "warehouse"] }),
    sent(
      { ...RELAY, requestId: "ours" },
      { code: 5 },
      { topLevel: [ERROR_INFO, RETRY_INFO, REQUEST_INFO, ENVELOPE] },
    ),
  ),
  whole(
    "a declared error with a declared cause",
    call(7, "not allowed", denied, envelope(denied, [{ ...deniedNode, cause: 1 }, noRowNode])),
    {
      code: 7,
      is: [DENIED, NO_ROW],
      identities: [
        { name: DENIED, fields: {} },
        { name: NO_ROW, fields: { table: "items" } },
      ],
    },
    sent(RELAY, { code: 7, message: "not allowed", is: [DENIED, NO_ROW] }),
    sent(
      relayErrors(DENIED),
      { code: 7, message: "not allowed", is: [DENIED] },
      { lacks: ["no row", "items"] },
    ),
    withheld(relayErrors(NO_ROW)),
  ),
  whole(
    "an undeclared cause",
    call(
      7,
      "not allowed: ENOENT /etc/acl",
      denied,
      envelope(denied, [
        { ...deniedNode, mode: PREPEND, cause: 1 },
        { text: "ENOENT /etc/acl", name: "SystemError", foreignCode: "ENOENT", builtin: 1 },
      ]),
    ),
    { code: 7, message: "not allowed: ENOENT /etc/acl", is: [DENIED], printed: ["SystemError"] },
    sent(RELAY, { code: 7, message: "not allowed", is: [DENIED] }, { lacks: ["ENOENT", "SystemError"] }),
  ),
  whole(
    "an undeclared error alone",
    call(
      2,
      "pool exhausted",
      envelope(undefined, [{ text: "pool exhausted", frames: [["get", "pool.go", 3]] }]),
    ),
    { code: 2, message: "pool exhausted", is: [], frames: ["pool.go:3"] },
    withheld(PUBLIC),
    withheld(RELAY, 2, "unknown error"),
  ),
  whole(
    "a private text with a caller's code",
    call(5, "no row in shard 7", envelope(undefined, [{ text: "no row in shard 7", code: 5 }])),
    { code: 5, message: "no row in shard 7" },
    ...[RELAY, [INTERNAL, RELAY]].map((servers) => withheld(servers, 5, "not found")),
  ),
  whole(
    "a mask hides its cause, and a secondary error is never matched",
    call(
      7,
      "not allowed",
      denied,
      envelope(denied, [
        { ...deniedNode, mask: true, cause: 1, secondary: [2] },
        { ...noRowNode, held: [retryInfo(9)], frames: [["query", "db.go", 8]] },
        { text: "rollback failed", publicText: "rollback failed", identities: [{ name: ITEM_GONE }] },
      ]),
    ),
    {
      code: 7,
      is: [DENIED],
      details: [],
      retryAfterMs: null,
      frames: ["db.go:8"],
      printed: ["no row", "rollback failed"],
    },
    sent(
      RELAY,
      { code: 7, message: "not allowed", is: [DENIED] },
      { topLevel: [ERROR_INFO], lacks: ["no row", "rollback"] },
    ),
  ),
  whole(
    "a mask passes one error",
    call(
      5,
      "lookup failed",
      soldOut,
      envelope(soldOut, [
        { text: "lookup failed", mask: true, cause: 1, passed: [2] },
        { ...noRowNode, cause: 2 },
        soldOutNode,
      ]),
    ),
    { code: 5, message: "lookup failed", is: [SOLD_OUT, ITEM_GONE] },
    sent(RELAY, PUBLIC_SOLD_OUT, { lacks: ["lookup", "no row", "items"] }),
  ),
  whole(
    "a join whose members share a cause",
    call(
      5,
      "first: only 2 left; second: only 2 left; no row",
      soldOut,
      envelope(soldOut, [
        { mode: PREPEND, members: [1, 2, 4], builtin: 7 },
        { text: "first", mode: PREPEND, cause: 3 },
        { text: "second", mode: PREPEND, cause: 3 },
        soldOutNode,
        noRowNode,
      ]),
    ),
    {
      code: 5,
      message: "first: only 2 left; second: only 2 left; no row",
      is: [SOLD_OUT, ITEM_GONE, NO_ROW],
      identities: [SOLD_OUT_FIELDS, { name: NO_ROW, fields: { table: "items" } }],
    },
    sent(
      RELAY,
      { code: 5, message: "only 2 left", is: [SOLD_OUT, ITEM_GONE, NO_ROW] },
      { lacks: ["first", "second"] },
    ),
    sent(relayErrors(SOLD_OUT), PUBLIC_SOLD_OUT, { lacks: ["first", "second", "no row"] }),
  ),
  whole(
    "a text that is appended, and an empty one",
    call(
      5,
      "only 2 left: at the till",
      soldOut,
      envelope(soldOut, [
        { mode: PREPEND, cause: 1 },
        { text: "at the till", mode: APPEND, cause: 2 },
        soldOutNode,
      ]),
    ),
    { code: 5, message: "only 2 left: at the till" },
    sent(RELAY, PUBLIC_SOLD_OUT, { lacks: ["till"] }),
  ),
  whole(
    "an HTTP status gives the code",
    call(
      5,
      "gone",
      denied,
      envelope(denied, [{ text: "gone", publicText: "gone", httpStatus: 410, identities: [{}] }]),
    ),
    { code: 5, httpStatus: 410, is: [DENIED] },
    sent(RELAY, { code: 5, message: "gone", httpStatus: 410 }),
  ),
  whole(
    "a timeout's code counts where none was set",
    call(
      4,
      "asking the db: timed out",
      envelope(undefined, [
        { text: "asking the db", mode: PREPEND, cause: 1 },
        { text: "timed out", fallbackCode: 4 },
      ]),
    ),
    { code: 4, httpStatus: 504 },
    ...[PUBLIC, RELAY].map((server) => withheld(server, 4, "deadline exceeded")),
  ),
  whole(
    "a built-in identity says nothing of whose error it is",
    call(
      3,
      "not valid",
      errorInfo(NOT_VALID),
      envelope(errorInfo(NOT_VALID), [
        { text: "not valid", publicText: "not valid", code: 3, identities: [{}], cause: 1 },
        noRowNode,
      ]),
    ),
    { code: 3, is: [NO_ROW, NOT_VALID] },
    sent(relayDomains("db.example.com"), { code: 3, message: "not valid", is: [NO_ROW, NOT_VALID] }),
    withheld(relayDomains("errwire")),
  ),
  whole(
    "hints, and a second user message in one locale",
    call(
      7,
      "not allowed",
      denied,
      userMessage("Ask an owner."),
      envelope(denied, [
        { ...deniedNode, cause: 1, hints: ["sign in again"] },
        { text: "acl", held: [userMessage("No access.")] },
      ]),
    ),
    { userMessage: "Ask an owner.", details: [USER_MESSAGE, USER_MESSAGE] },
    sent(
      RELAY,
      { userMessage: "Ask an owner.", details: [USER_MESSAGE, USER_MESSAGE] },
      { topLevel: [ERROR_INFO, USER_MESSAGE, ENVELOPE], holds: ["sign in again"], lacks: ["acl"] },
    ),
  ),
  whole(
    "a field of each type, as a string",
    call(
      7,
      "not allowed",
      denied,
      envelope(denied, [
        { ...deniedNode, cause: 1 },
        { ...noRowNode, identities: [{ name: NO_ROW, fields: typed }] },
      ]),
    ),
    {
      identities: [
        { name: DENIED, fields: {} },
        { name: NO_ROW, fields: TYPED_AS_TEXT },
      ],
    },
  ),
  whole(
    "the hash counts code points",
    call(
      5,
      "only 2 left",
      wide,
      envelope(wide, [{ ...soldOutNode, identities: [{ also: [ITEM_GONE], fields: { name: "é😀" } }] }]),
    ),
    { is: [SOLD_OUT, ITEM_GONE], identities: [{ name: SOLD_OUT, fields: { name: "é😀" } }] },
  ),
  whole(
    "fields and enum values of a later version",
    call(
      5,
      "only 2 left",
      soldOut,
      envelope(
        soldOut,
        [
          {
            ...soldOutNode,
            mode: 9,
            builtin: 99,
            later: "later-node",
            identities: [{ ...soldOutNode.identities[0], later: "later-identity" }],
          },
        ],
        { later: "later-envelope" },
      ),
    ),
    PUBLIC_SOLD_OUT,
    sent([INTERNAL, INTERNAL], PUBLIC_SOLD_OUT, {
      holds: ["later-node", "later-identity", "later-envelope"],
    }),
    sent(RELAY, PUBLIC_SOLD_OUT, { lacks: ["later-"] }),
  ),
  whole(
    "the mark of shedding",
    call(5, "only 2 left", soldOut, envelope(soldOut, [{ ...soldOutNode, truncated: true }])),
    { truncated: true },
    sent(RELAY, { ...PUBLIC_SOLD_OUT, truncated: true }),
  ),
  whole(
    "a hop changed the code",
    call(9, CHAIN_MESSAGE, soldOut, retryInfo(3), chain),
    { code: 9, httpStatus: 400, is: [SOLD_OUT, ITEM_GONE], frames: CHAIN_FRAMES },
    sent(RELAY, { ...PUBLIC_SOLD_OUT, code: 9 }, { lacks: CHAIN_SECRETS }),
  ),
  whole(
    "a hop changed the message",
    call(5, "via proxy-3", soldOut, retryInfo(3), chain),
    { code: 5, message: "via proxy-3", is: [SOLD_OUT, ITEM_GONE], frames: CHAIN_FRAMES },
    sent(RELAY, PUBLIC_SOLD_OUT, { lacks: ["proxy-3", ...CHAIN_SECRETS] }),
  ),
  whole(
    "a hop changed the ErrorInfo, so the envelope is stale",
    call(5, CHAIN_MESSAGE, denied, chain),
    { code: 5, message: CHAIN_MESSAGE, is: [DENIED], frames: [] },
    ...[RELAY, [INTERNAL, RELAY]].map((servers) =>
      sent(servers, { code: 5, message: "not found", is: [DENIED] }, { lacks: CHAIN_SECRETS }),
    ),
  ),
  whole(
    "a hop added one detail and removed another",
    call(5, CHAIN_MESSAGE, chain, requestInfo("theirs"), soldOut),
    { is: [SOLD_OUT, ITEM_GONE], details: [REQUEST_INFO], retryAfterMs: null, frames: CHAIN_FRAMES },
  ),
];

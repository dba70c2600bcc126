// Errors at each bound of docs/limits.md, made from as few bytes as will do.

const MiB = 2 ** 20;
/** Leaves room for what stands around it in a status. */
const FULL = 16 * MiB - 4096;
const LINKS = 199_990;

const concat = (...parts) => Buffer.concat(parts.flat());
const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, Buffer.from(bytes));
const times = (count, make) => Buffer.concat(Array.from({ length: count }, (_, i) => make(i)));
const varint = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)]);
const number = (field, value) => Buffer.from([...varint(8 * field), ...varint(value)]);
const record = (field, ...parts) => {
  const body = parts.map((part) => (typeof part === "string" ? Buffer.from(part) : part));
  const size = body.reduce((sum, part) => sum + part.length, 0);
  return Buffer.concat([Buffer.from([...varint(8 * field + 2), ...varint(size)]), ...body]);
};
const packed = (field, count, make) =>
  record(field, Buffer.from(Array.from({ length: count }, (_, i) => varint(make(i))).flat()));

const any = (type, ...value) => record(3, record(1, `type.googleapis.com/${type}`), record(2, ...value));
const status = (...details) => concat(number(1, 5), record(2, "kept"), details);
const envelope = (...parts) => status(any("errwire.v1.Envelope", ...parts));
const node = (...parts) => record(1, ...parts);
const string = (text) => record(2, text);
const name = (i) => i.toString(36);
const names = (count) => times(count, (i) => string(name(i)));

/** A chain of links, each with what `more` gives it. */
const chain = (count, more = () => []) =>
  times(count, (i) => node(...more(i), i + 1 < count ? number(3, i + 1) : number(6, 5)));
/** The root and its members. */
const join = (count, more = () => []) =>
  concat(
    node(
      number(2, 1),
      packed(4, count, (i) => i + 1),
    ),
    times(count, (i) => node(...more(i))),
  );
const prepends = [number(1, 1), number(2, 1)];
const field = (nameAt, ...value) => concat(number(1, nameAt), record(2, ...value));
const errorInfo = (...parts) => any("google.rpc.ErrorInfo", record(1, "RICH"), record(2, "d.test"), ...parts);
const entries = (count) => times(count, (i) => record(3, record(1, name(i))));
const controls = (count) => "\x01".repeat(count);
const oneText = (text, ...uses) => envelope(node(number(6, 5), ...uses), string(text));

/** The bytes of a status, with the code NOT_FOUND and the message "kept". */
export const STATUSES = {
  "an unknown detail": () => status(any("a.B", record(1, Buffer.alloc(FULL)))),
  "an unknown detail of tiny fields": () => status(any("a.B", repeat([8, 0], FULL / 2))),
  "an unknown detail of distinct fields": () => {
    const fields = Buffer.alloc(5 * 3e6);
    for (let i = 0; i < 3e6; i++) fields.set(varint(8 * (2 ** 18 + i)), 5 * i);
    return status(any("a.B", fields));
  },
  "many details": () => status(repeat(any("a.B", number(1, 1)), 249_000)),
  "many details with a long type": () => status(repeat(any(`a.${controls(1000)}`), 15_000)),
  "many BadRequests": () => status(repeat(any("google.rpc.BadRequest", repeat([10, 0], 240_000)), 30)),
  "many small BadRequests": () => status(repeat(any("google.rpc.BadRequest", repeat([10, 0], 100)), 60_000)),
  "a BadRequest with a long text": () =>
    status(any("google.rpc.BadRequest", record(1, record(2, controls(FULL))))),
  "many user messages": () =>
    status(times(240_000, (i) => any("google.rpc.LocalizedMessage", record(1, name(i))))),
  "user messages with unknown fields": () =>
    status(repeat(any("google.rpc.LocalizedMessage", repeat([24, 0], 240_000)), 30)),
  "a long user message": () => status(any("google.rpc.LocalizedMessage", record(2, controls(FULL)))),
  "a long request id": () => status(any("google.rpc.RequestInfo", record(1, controls(FULL)))),
  "many stack entries": () => status(any("google.rpc.DebugInfo", repeat([10, 0], 1_990_000))),
  "many ErrorInfos": () => status(times(249_000, (i) => errorInfo(record(1, name(i))))),
  "ErrorInfos full of metadata": () => status(repeat(errorInfo(entries(240_000)), 8)),
  "metadata that is rich JSON": () =>
    status(errorInfo(record(3, record(1, "extra"), record(2, `[${"{},".repeat(FULL / 3)}0]`)))),
  "a long reason": () => status(errorInfo(record(1, "_".repeat(FULL)))),
  "a long message": () => concat(number(1, 5), record(2, "kept", controls(FULL))),
  "a message of many lines": () => concat(number(1, 5), record(2, "kept", "\n".repeat(FULL))),

  "links that nothing points to": () => envelope(repeat([10, 0], LINKS)),
  "a chain": () =>
    envelope(
      chain(LINKS, () => prepends),
      string(`語${"x".repeat(70)}`),
    ),
  "a chain with everything": () =>
    envelope(
      chain(140_000, (i) => [
        ...prepends,
        number(9, 2),
        number(13, i + 1),
        number(8, 0),
        number(14, i % 1000),
      ]),
      names(140_000),
      packed(3, 4, () => 1),
      packed(4, 1000, (i) => i + 1),
    ),
  "a chain of masks": () =>
    envelope(chain(LINKS, (i) => (i + 1 < LINKS ? [number(16, 1), number(17, i + 1)] : []))),
  "a chain of identities": () =>
    envelope(
      chain(115_000, (i) => [record(5, number(1, 1), number(2, i + 1))]),
      names(115_000),
    ),
  "a chain of details": () =>
    envelope(
      chain(120_000, () => [record(12, number(1, 1))]),
      string("t/a.B"),
    ),
  "a join": () =>
    envelope(
      join(180_000, () => [number(1, 1), number(6, 5)]),
      string("row"),
    ),
  "joins of joins": () =>
    envelope(
      times(LINKS, (i) =>
        i + 1 < LINKS ? node(number(2, 1), number(4, i + 1), number(4, LINKS - 1)) : node(number(1, 1)),
      ),
      string("leaf"),
    ),
  "many pointers": () =>
    envelope(
      node(
        packed(4, 999_000, () => 1),
        number(2, 1),
      ),
      node(number(1, 1)),
      string("row"),
    ),
  "many hidden pointers": () => envelope(node(packed(18, 999_000, () => 1)), node()),
  "many hints": () =>
    oneText(
      "hint",
      packed(13, 1_990_000, () => 1),
    ),
  "many aliases": () =>
    oneText(
      "R",
      record(
        5,
        packed(5, 1_990_000, () => 1),
      ),
    ),
  "many identities": () => oneText("R", repeat(record(5, number(1, 1), number(2, 1)), 249_000)),
  "one frame many times": () =>
    envelope(
      node(packed(8, 750_000, () => 0)),
      string("f"),
      packed(3, 4, () => 1),
    ),
  "many frames": () =>
    envelope(
      node(packed(8, 160_000, (i) => i)),
      string("f"),
      packed(3, 4 * 160_000, (i) => (i % 4 < 2 ? 1 : i)),
    ),
  "a long file name": () =>
    envelope(
      node(number(8, 0)),
      string(controls(FULL / 2)),
      packed(3, 4, () => 1),
    ),
  "a long name": () => oneText(controls(FULL), number(9, 1)),
  "a long service name": () => envelope(node(), string(controls(FULL)), number(4, 1)),
  "a long text": () => oneText(controls(FULL), number(1, 1)),
  "a long hint many times": () =>
    oneText(
      controls(16_000),
      packed(13, 1000, () => 1),
    ),
  "many fields": () =>
    envelope(node(times(115_000, (i) => record(11, field(i + 1, number(1, 1))))), names(115_000)),
  "many values": () => oneText("v", record(11, field(1, record(7, repeat(record(1, record(8)), 124_000))))),
  "a long string in many values": () =>
    oneText(controls(16_000), record(11, field(0, record(7, repeat(record(1, number(1, 1)), 1000))))),
  "many bigints": () =>
    oneText("9".repeat(1000), record(11, field(0, record(7, repeat(record(1, number(4, 1)), 16_000))))),
  "bytes in a field": () => oneText("v", record(11, field(1, record(6, Buffer.alloc(FULL))))),
  "bytes in a declared field": () =>
    oneText("v", record(5, number(2, 1), record(4, field(1, record(6, Buffer.alloc(FULL)))))),
  "unknown fields": () => envelope(node(repeat([0xf8, 1, 0], 249_000))),
};

const BODY = 4 * MiB - 4096;
const filled = (item) => `${item},`.repeat(BODY / (item.length + 1)) + item;
const json = (detail) => `{"code":5,"message":"kept","details":[${detail}]}`;
const typed = (type, members) => json(`{"@type":"type.googleapis.com/${type}",${members}}`);
const problem = (members) => `{"title":"t","status":404,"detail":"kept","code":"NOT_FOUND",${members}}`;
const smallProblem = (bytes) => problem(`"grpcStatus":"${bytes.toString("base64")}"`);
const graphQlError = (text) => `{"message":"m","extensions":{"problem":${text}}}`;

/** JSON bodies, with the same code and message. */
export const BODIES = {
  "empty quota violations": () => typed("google.rpc.QuotaFailure", `"violations":[${filled("{}")}]`),
  "empty field violations": () => typed("google.rpc.BadRequest", `"fieldViolations":[${filled("{}")}]`),
  "a problem's violations": () => problem(`"violations":[${filled("{}")}]`),
  "a problem's extension": () => problem(`"domain":"d.test","reason":"RICH","more":[${filled("[]")}]`),
  "a detail of an unknown type": () => typed("probe.v1.Custom", `"items":[${filled('""')}]`),
  "deep JSON": () => typed("probe.v1.Custom", `"items":${"[".repeat(BODY / 2)}${"]".repeat(BODY / 2)}`),
  "many details": () => json(filled('{"@type":"a.Detail"}')),
  "many standard details": () => json(filled('{"@type":"google.rpc.Help"}')),
  "much metadata": () =>
    typed(
      "google.rpc.ErrorInfo",
      `"reason":"R","metadata":{${Array.from({ length: 240_000 }, (_, i) => `"${name(i)}":{}`)}}`,
    ),
  "an envelope's nodes": () => typed("errwire.v1.Envelope", `"nodes":[${"{},".repeat(LINKS)}{}]`),
  "an envelope's hints": () =>
    typed("errwire.v1.Envelope", `"nodes":[{"hints":[${filled("0").slice(220_000)}]}]`),
};

/** As above, where only a GraphQL client would look. */
export const GRAPHQL_RESPONSES = {
  "many errors": () => `{"errors":[${graphQlError(problem('"requestId":"r"'))},${filled("{}")}]}`,
  "many large problems": () =>
    `{"errors":[${Array(7).fill(graphQlError(smallProblem(STATUSES["links that nothing points to"]())))}]}`,
};

/** Past a bound. */
export const TOO_LARGE = {
  bytes: () => status(any("a.B", Buffer.alloc(17 * MiB))),
  details: () => status(repeat([0x1a, 0], 8e6)),
  links: () => envelope(repeat([10, 0], 200_001)),
  records: () => envelope(repeat([10, 0], 8e6)),
  pointers: () => envelope(node(packed(4, 1_000_001, () => 1)), node()),
  text: () =>
    oneText(
      "x".repeat(100_000),
      packed(13, 50_000, () => 1),
    ),
};

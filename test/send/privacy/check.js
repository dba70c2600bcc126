// Composes cases, sends each over a real connection, and holds every byte of the answer against the rules.
import { connect } from "node:http2";
import fc from "fast-check";
import { spawn } from "../../support/spawn.js";
import { ORIGINS, RELAYS, STEPS, WAYS } from "./parts.js";

const oneOf = (table) => fc.constantFrom(...Object.keys(table));
const steps = (maxLength) => fc.array(oneOf(STEPS), { maxLength });
const seldom = (value) => fc.constantFrom(undefined, undefined, undefined, value);

export function cases({ seed, count }) {
  const exits = Object.entries(WAYS).flatMap(([adapter, ways]) => ways.map((way) => ({ adapter, way })));
  const parts = fc.record({
    origin: oneOf(ORIGINS),
    steps: steps(3),
    mapped: fc.oneof(fc.constant([]), steps(1)),
    isNested: seldom(true),
    hasHook: fc.boolean(),
    relay: oneOf(RELAYS),
    undeclared: fc.constantFrom(undefined, "keep", "strict"),
    envelope: seldom(false),
    requestId: seldom(true),
    maxBytes: seldom(400),
  });
  const whole = fc.tuple(parts, fc.constantFrom(...exits)).map(([some, exit]) => ({ ...some, ...exit }));
  return fc.sample(whole, { seed, numRuns: count, unbiased: true });
}

/** Each case that breaks a rule, with the rule. */
export async function faultsIn(all, server = new URL("server.js", import.meta.url)) {
  const { address, stop } = await spawn(server);
  const sessions = Object.fromEntries(
    Object.entries(address).map(([name, at]) => [name, connect(`http://${at}`)]),
  );
  const faults = [];
  try {
    for (const { adapter, ...sent } of all) {
      const answer = withDecodings(await send(sessions[adapter], adapter, sent));
      const log = await send(sessions.log, "http", {});
      for (const fault of judge(sent, answer, log)) faults.push({ fault, adapter, ...sent });
    }
  } finally {
    for (const session of Object.values(sessions)) session.destroy();
    stop();
  }
  return faults;
}

/** Headers, body and trailers as one text. */
function send(session, adapter, sent) {
  const streams = ["emit", "destroy", "midStream"].includes(sent.way);
  const inConnect = streams ? "application/connect+proto" : "application/proto";
  const type = adapter === "connect" ? inConnect : "application/grpc";
  const stream = session.request({
    ":method": "POST",
    ":path": `/probe.v1.ProbeService/${streams ? "ServerStream" : "Unary"}`,
    "content-type": type,
    te: "trailers",
    "x-case": JSON.stringify(sent),
  });
  // An empty message, in a frame where the protocol has them.
  stream.end(Buffer.alloc(type === "application/proto" ? 0 : 5));
  let text = "";
  const addHeaders = (headers) => {
    text += `\n${Object.entries(headers).flat().join("\n")}\n`;
  };
  stream.on("response", addHeaders).on("trailers", addHeaders);
  stream.setEncoding("latin1").on("data", (chunk) => {
    text += chunk;
  });
  return new Promise((resolve, reject) => {
    stream.setTimeout(20_000, () => reject(new Error(`no answer to ${JSON.stringify(sent)}`)));
    stream.on("error", reject).on("close", () => resolve(text));
  });
}

function withDecodings(text, depth = 2) {
  const runs = depth === 0 ? [] : (text.match(/[A-Za-z0-9+/]{12,}/g) ?? []);
  return [
    text,
    ...runs.map((run) => withDecodings(Buffer.from(run, "base64").toString("latin1"), depth - 1)),
  ].join("\n");
}

function* judge(sent, answer, log) {
  const { way, relay, undeclared, hasHook } = sent;
  const origin = ORIGINS[sent.origin];
  const applied = [...sent.steps, ...sent.mapped].map((name) => STEPS[name]);
  const isHidden = applied.some((step) => step.hides);
  const isReceived = origin.isReceivedBelow && applied.length > 0;
  const mayRead = {
    PRIVATE: false,
    FOREIGN: undeclared === "keep" && ![origin, ...applied].some((part) => part.isErrwires),
    OWN: (undeclared !== "strict" || (isReceived && relay === "all")) && !isHidden,
    UPSTREAM: (origin.relayedBy ?? ["all", "listed"]).includes(relay) && !isHidden,
    PUBLIC: !isHidden,
  };
  // That pair answers as the bare framework does, which passes on whatever text a client gave.
  const isBare = undeclared === "keep" && relay === "all" && mayRead.FOREIGN && sent.origin === "nice";
  if (isBare) return;
  const isAllowed = (marker) => mayRead[/^[A-Z]+/.exec(marker)[0]];

  const markers = new Set(answer.match(/(PRIVATE|FOREIGN|OWN|UPSTREAM|PUBLIC)[-_][a-z-]+/g));
  for (const marker of markers) if (!isAllowed(marker)) yield `sent ${marker}`;
  if (answer.includes("send/privacy/")) yield "sent PRIVATE-path";

  // What a bare framework sends is tested beside that framework, and so is shedding.
  const isWhole = undeclared !== "keep" && !sent.maxBytes && sent.envelope !== false;
  if (isWhole && !isReceived && applied.every((step) => step.keeps))
    for (const marker of origin.sends)
      if (isAllowed(marker) && !answer.includes(marker)) yield `lost ${marker}`;

  // `toStatus` has no log of its own, since its caller still holds the error.
  const isLogged = (hasHook || way !== "batch") && !applied.some((step) => step.drops);
  // The default log is silent where the caller got a text in its place, or where only the budget cut it.
  const isDue =
    hasHook || !(answer.includes("FOREIGN-") || (origin.text && isAllowed(origin.text) && sent.maxBytes));
  if (isLogged && isDue && origin.text && !answer.includes(origin.text) && !log.includes(origin.text))
    yield `did not log ${origin.text}`;
}

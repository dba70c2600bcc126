// Writes statuses for the cases by envelope.proto alone, with none of errwire's own writer.
// Bytes are a list of runs, so that sixteen megabytes take a line.
import { create, toBinary } from "@bufbuild/protobuf";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { EnvelopeSchema } from "../../support/wire.js";

export const raw = (...bytes) => [{ bytes: Buffer.from(bytes), times: 1 }];
export const repeat = (bytes, times) => [{ bytes: Buffer.from(bytes), times }];
const once = (bytes) => repeat(bytes, 1);
const sizeOf = (runs) => runs.reduce((size, { bytes, times }) => size + bytes.length * times, 0);

export const varint = (number, value) => once(new BinaryWriter().tag(number, 0).uint32(value).finish());

/** A length-delimited field. Each part is a text or runs. */
export function field(number, ...parts) {
  const runs = parts.flatMap((part) => (typeof part === "string" ? once(part) : part));
  return [...once(new BinaryWriter().tag(number, 2).uint32(sizeOf(runs)).finish()), ...runs];
}

export const flat = (runs) =>
  Buffer.concat(runs.map(({ bytes, times }) => Buffer.alloc(bytes.length * times, bytes)));

export const detail = (type, ...parts) => ({ type, value: parts.flat() });
export const rawEnvelope = (...parts) => detail("errwire.v1.Envelope", ...parts);
export const userMessage = (text) => detail("google.rpc.LocalizedMessage", field(1, "en-US"), field(2, text));
export const retryInfo = (seconds) => detail("google.rpc.RetryInfo", field(1, varint(1, seconds)));
export const requestInfo = (id) => detail("google.rpc.RequestInfo", field(1, id));

const urlOf = (type) => `type.googleapis.com/${type}`;
const points = (text) => Array.from(text, (letter) => letter.codePointAt(0));
const hash = (numbers) =>
  numbers.reduce((sum, number) => Math.imul(sum ^ number, 16777619), 2166136261) >>> 0;

/** `name` is "domain/REASON". A value is a text, or one run. */
export function errorInfo(name, metadata = {}) {
  const [domain, reason] = name.split("/");
  const entries = Object.entries(metadata);
  const texts = [
    name,
    ...entries.map(([key, value]) => `${key}=${Array.isArray(value) ? flat(value) : value}`),
  ];
  const fields = entries.map(([key, value]) => field(3, field(1, key), field(2, value)));
  return {
    ...detail("google.rpc.ErrorInfo", field(1, reason), field(2, domain), ...fields),
    hash: texts.reduce((sum, text) => (sum + hash(points(text))) >>> 0, 0),
  };
}

/** A call that failed with these details. */
export function call(code, message, ...details) {
  const packed = details.map(({ type, value }) => field(3, field(1, urlOf(type)), field(2, value)));
  return { code, message, status: [varint(1, code), field(2, message), ...packed].flat() };
}

/**
 * An envelope from nodes that hold texts in place of string indexes. A frame is [function, file, line].
 * A detail is pointed to, unless it is under `held`. `later` is a text in field 99, which no version has yet.
 */
export function envelope(info, nodes, { services = [], later } = {}) {
  const strings = [];
  const frames = [];
  const index = (text) => (text ? strings.indexOf(text) + 1 || strings.push(text) : 0);
  const identityOf = (name) => name.split("/").map(index);
  const fields = (record = {}) =>
    Object.entries(record).map(([name, item]) => ({ name: index(name), value: value(item) }));

  function value(item) {
    if (typeof item === "string") return { kind: { case: "text", value: index(item) } };
    if (typeof item === "bigint") return { kind: { case: "bigint", value: index(`${item}`) } };
    if (typeof item !== "object") return { kind: { case: typeof item, value: item } };
    if (item instanceof Date) return { kind: { case: "date", value: item.getTime() } };
    if (item instanceof Uint8Array) return { kind: { case: "binary", value: item } };
    if (Array.isArray(item)) return { kind: { case: "list", value: { values: item.map(value) } } };
    return { kind: { case: "record", value: { fields: fields(item) } } };
  }

  function identity({ name, also = [], untyped, fields: declared }) {
    const [domain, reason] = name ? identityOf(name) : [];
    return {
      domain,
      reason,
      inErrorInfo: !name,
      also: also.flatMap(identityOf),
      untyped,
      fields: fields(declared),
    };
  }

  const message = create(EnvelopeSchema, {
    nodes: nodes.map((node) => ({
      ...node,
      text: index(node.text),
      name: index(node.name),
      publicText: node.publicText === undefined ? undefined : index(node.publicText),
      hints: node.hints?.map(index),
      fields: fields(node.fields),
      foreignCode: node.foreignCode && value(node.foreignCode),
      identities: node.identities?.map(identity),
      frames: node.frames?.map(
        ([name, file, line]) => frames.push(index(name), index(file), line, 1) / 4 - 1,
      ),
      details: [
        ...(node.details ?? []).map(({ type, value }) => ({ hash: hash([...points(type), ...flat(value)]) })),
        ...(node.held ?? []).map(({ type, value }) => ({ typeUrl: index(urlOf(type)), value: flat(value) })),
      ],
    })),
    services: services.map(index),
    errorInfoHash: info?.hash,
  });
  Object.assign(message, { strings, frames });

  function addLater(target, text) {
    if (text) target.$unknown = [{ no: 99, wireType: 2, data: new BinaryWriter().string(text).finish() }];
  }
  addLater(message, later);
  for (const [at, node] of nodes.entries()) {
    addLater(message.nodes[at], node.later);
    for (const [i, item] of (node.identities ?? []).entries())
      addLater(message.nodes[at].identities[i], item.later);
  }
  return rawEnvelope(once(toBinary(EnvelopeSchema, message)));
}

import { MAX_BODY } from "../../base/limits.js";
import { attempt, invoke, read, tagOf } from "../../base/safe.js";
import { bodyOf, jsonIn } from "../../foreign/http-clients.js";
import { PROBLEM_JSON } from "../problem.js";

/** Plain JSON may be anybody's, and its caller did not ask to wait for it. In milliseconds. */
const PATIENCE = 2000;

/** Temporal's HTTP API calls its JSON "*", or "application/json+pretty". */
const JSON_TYPE = /^(\*|[^;]*[/+]json(\+[\w-]+){0,2})\s*(;|$)/;

/** As much of a Node stream as is used here, so that a browser's bundle needs none. */
interface NodeStream {
  readonly readableEnded: boolean;
  readonly readableFlowing: boolean | null;
  readonly destroyed: boolean;
  read(size: number): unknown;
  unshift(chunk: unknown): void;
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
}

/**
 * The JSON in a response's body, or `undefined`. A body that is still unread is looked at only if its type
 * is JSON, and stays readable, but for a problem in a fetch Response. May reject.
 */
export async function readJson(response: object, contentType: string): Promise<unknown> {
  // The response of node:http is its own body.
  const body = bodyOf(response) ?? response;
  const isWebStream = typeof read(body, "getReader") === "function";
  if (tagOf(body) === "Blob")
    return (body as Blob).size > MAX_BODY ? undefined : jsonIn(await (body as Blob).text());
  if (!isWebStream && typeof read(body, "pipe") !== "function") return jsonIn(body);
  if (!JSON_TYPE.test(contentType)) return undefined;

  const isProblem = contentType.startsWith(PROBLEM_JSON);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<void>((resolve) => {
    if (!isProblem) timer = setTimeout(resolve, PATIENCE);
  });
  try {
    if (!isWebStream) return jsonIn(await peek(body as NodeStream, late));
    const stream = isProblem ? body : read(invoke(response, "clone"), "body");
    return jsonIn(await readText(stream as ReadableStream<Uint8Array>, late));
  } finally {
    clearTimeout(timer);
  }
}

async function readText(stream: ReadableStream<Uint8Array>, late: Promise<void>): Promise<string> {
  const reader = stream.getReader();
  // Not awaited: cancelling a clone settles only once the original is done with too.
  const cancel = (): void => void reader.cancel().catch(() => {});
  late.then(cancel);
  const decoder = new TextDecoder();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += decoder.decode(chunk.value, { stream: true });
    if (text.length > MAX_BODY) cancel();
  }
  return text;
}

/** Takes the whole body at once and puts it back, before the stream can announce its end. */
function peek(stream: NodeStream, late: Promise<void>): Promise<unknown> {
  // Whoever listens to a flowing stream would get the body twice.
  if (stream.readableEnded || stream.readableFlowing || stream.destroyed) return Promise.resolve(undefined);
  return new Promise((resolve) => {
    function finish(body?: unknown): void {
      stream.off("readable", take);
      for (const event of ["end", "close", "error"]) stream.off(event, stop);
      resolve(body);
    }
    const stop = (): void => finish();
    function take(): void {
      // Null until the stream has ended, or holds more than is allowed.
      const body = stream.read(MAX_BODY + 1);
      if (body === null) return;
      stream.unshift(body);
      // undici's `text()` refuses a stream that has been read from.
      attempt(() => Reflect.set(read(stream, "_readableState") as object, "dataEmitted", false));
      finish(body);
    }
    stream.on("readable", take);
    for (const event of ["end", "close", "error"]) stream.on(event, stop);
    late.then(stop);
  });
}

import { afterAll } from "vitest";
import { startIn } from "./hosts.js";
import { call, connect } from "./probe.js";
import { spawn } from "./spawn.js";

/** The scripts that call `host`. */
const SHARED = ["server.js", "hop.js", "frameworks.js", "http-server.js"];

const running = [];

afterAll(() => {
  for (const server of running) server.stop();
});

/** A server in another process, with a grpc-js client for it. */
export async function start(file, config = {}) {
  if (SHARED.includes(file)) return connected(await startIn(file, file, config));
  return withClient(await spawn(file, config));
}

/** Both end with the test file. */
export function withClient(server) {
  running.push(server);
  return connected(server);
}

function connected(server) {
  const client = connect(server.address);
  running.push({ stop: () => client.close() });
  return {
    ...server,
    client,
    call: (kind, request, options?) => call(client, kind, request, options),
    /** The error of a unary call. */
    fail: async (error, size = 0) => (await call(client, "unary", { error, size })).err,
  };
}

/** The request that makes raw-server.js send this status. */
export function raw(code, message, trailer?) {
  return { error: message, size: code, how: trailer ? Buffer.from(trailer).toString("base64") : "" };
}

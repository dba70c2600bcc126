import { afterAll } from "vitest";
import { call, connect } from "./probe.js";
import { spawn } from "./spawn.js";

const running = [];

afterAll(() => {
  for (const server of running) server.stop();
});

/** A server in another process, with a grpc-js client for it. Both end with the test file. */
export async function start(file, config = {}) {
  const server = await spawn(file, config);
  return withClient(server);
}

export function withClient(server) {
  const client = connect(server.address);
  running.push(server, { stop: () => client.close() });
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

import { afterAll } from "vitest";
import { fail } from "./clients.js";
import { spawn } from "./spawn.js";

export const GRPC_FRAMEWORKS = ["grpc", "connect", "nice", "nest"];
export const FRAMEWORKS = [...GRPC_FRAMEWORKS, "http"];

const running = [];

afterAll(() => {
  for (const child of running) child.stop();
});

/** The framework in another process, with a server for each named set of options in options-server.js. */
export async function serve(framework, ...names) {
  const child = await spawn("options-server.js", { framework, names });
  running.push(child);
  const servers = names.map((name) => {
    const place = { framework, address: child.address[name] };
    /** The call's error, with what the server's process logged and what its `onError` got meanwhile. */
    async function observe(error, options?) {
      await child.reports();
      const err = await fail(place, error, options);
      const events = await child.reports();
      return { err, log: logIn(events), reported: events.filter((event) => "message" in event) };
    }
    return [name, { ...place, observe, fail: (error, options?) => fail(place, error, options) }];
  });
  return { ...Object.fromEntries(servers), events: child.reports };
}

export const logIn = (events) => events.map(({ stderr = "" }) => stderr).join("");

import { fail } from "./clients.js";
import { startIn } from "./hosts.js";

export const GRPC_FRAMEWORKS = ["grpc", "connect", "nice", "nest"];
export const FRAMEWORKS = [...GRPC_FRAMEWORKS, "http"];

/** The frameworks that this test file has asked for. Each call has a process to itself, so that logs do not mix. */
const served = [];

/** The framework in another process, with a server for each named set of options in options-server.js. */
export async function serve(framework, ...names) {
  served.push(framework);
  const key = `${framework} ${served.filter((other) => other === framework).length}`;
  const child = await startIn(key, "options-server.js", { framework, names });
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

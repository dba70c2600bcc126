import { fork } from "node:child_process";
import { once } from "node:events";

/** Starts a server of this folder, or the one at a URL, in a process of its own. */
export async function spawn(file, config = {}, execArgv = []) {
  const child = fork(new URL(file, import.meta.url), [JSON.stringify(config)], {
    execArgv,
    stdio: ["ignore", "inherit", "pipe", "ipc"],
  });
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const died = once(child, "close").then(() => Promise.reject(new Error(`${file} ended:\n${stderr}`)));
  died.catch(() => {});
  const next = () => Promise.race([once(child, "message").then(([message]) => message), died]);
  const ask = () => {
    if (child.connected) child.send("report");
    return next();
  };
  return {
    address: await next(),
    stderr: () => stderr,
    /** What `onError` got since the last time. Rejects if the server has died. */
    reports: async () => (await ask()).reports,
    heap: async () => (await ask()).heap,
    stop: () => child.kill(),
  };
}

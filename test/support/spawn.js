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

  // One question at a time, since an answer does not say whose it is.
  let answer = next();
  function ask(question) {
    answer = answer.then(() => {
      if (child.connected) child.send(question);
      return next();
    });
    return answer;
  }

  let servers = 0;
  function serverAt(address) {
    const reportsOf = servers++;
    const stderrFrom = reportsOf === 0 ? 0 : stderr.length;
    return {
      address,
      /** What the process has written since this server started. */
      stderr: () => stderr.slice(stderrFrom),
      /** What `onError` got since the last time. Rejects if the server has died. */
      reports: async () => (await ask({ reportsOf })).reports,
      heap: async () => (await ask({ reportsOf })).heap,
      /** A further server in the same process, if its script calls `host`. */
      another: (another) => ask({ another }).then(serverAt),
      isRunning: () => child.connected,
      stop: () => child.kill(),
    };
  }
  return serverAt(await answer);
}

// Starting a process costs far more than the tests that call it, so a worker's test files share them.
import { spawn } from "./spawn.js";

// On the global object, since this module is loaded anew for each test file.
globalThis.serverProcesses ??= new Map();

/** A new server in the process that `key` names, which ends with the worker. The script must call `host`. */
export async function startIn(key, file, config) {
  const running = await serverProcesses.get(key)?.catch(() => undefined);
  if (running?.isRunning()) return running.another(config);
  serverProcesses.set(key, spawn(file, config));
  return serverProcesses.get(key);
}

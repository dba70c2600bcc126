import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** This checkout, and then the commit that run.js was asked to measure beside it. */
export const BUILDS = [{ name: "errwire", root: ROOT }, ...JSON.parse(process.env.BENCH_AGAINST ?? "[]")];

/**
 * The exports of a file of workloads for each build, by the build's name. Each build gets an instance of
 * its own, since closures of one function would share what V8 learns about them.
 */
export async function loadWorkloads(file) {
  const loaded = {};
  for (const [i, { name }] of BUILDS.entries()) loaded[name] = await import(`./workloads/${file}?${i}`);
  return loaded;
}

/** The errwire modules that belong to the instance at `url`. */
export function modulesFor(url) {
  const { root } = BUILDS[new URL(url).search.slice(1)];
  return import(pathToFileURL(join(root, "bench", "modules.js")));
}

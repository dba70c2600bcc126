import { attempt } from "../base/safe.js";

const WINDOWS = /^[A-Za-z]:[\\/]|^\\\\/;

/** The working directory, where there is one. */
export function defaultRoot(): string {
  return attempt(() => (globalThis as { process?: { cwd(): string } }).process?.cwd()) ?? "";
}

/** A frame's file as a path, relative to `root` if it lies below it. */
export function projectPath(file: string, root: string): string {
  const path = toPath(file);
  if (root === "") return path;
  const prefix = slashed(toPath(root)).replace(/\/?$/, "/");
  return slashed(path).startsWith(prefix) ? slashed(path).slice(prefix.length) : path;
}

/** A path that says nothing of the machine: one outside the project keeps its package or its name. */
export function portablePath(file: string): string {
  if (file.startsWith("data:")) return "data:";
  if (!file.startsWith("/") && !WINDOWS.test(file)) return file;
  const path = slashed(file);
  const modules = path.lastIndexOf("/node_modules/");
  return path.slice((modules < 0 ? path.lastIndexOf("/") : modules) + 1);
}

function toPath(file: string): string {
  if (!file.startsWith("file://")) return file;
  const path = file.slice(7).replace(/[?#].*/s, "");
  return (attempt(() => decodeURIComponent(path)) ?? path).replace(/^\/(?=[A-Za-z]:)/, "");
}

function slashed(path: string): string {
  return WINDOWS.test(path) ? path.charAt(0).toUpperCase() + path.slice(1).replaceAll("\\", "/") : path;
}

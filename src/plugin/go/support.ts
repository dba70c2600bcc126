// The Go files that a self-contained output carries a copy of. They ship with the package.

import { readFileSync } from "node:fs";

/** The plugin runs from dist/esm/src/plugin. */
const FOLDER = new URL("../../../../runtime/go/internal/", import.meta.url);

export const CLIENT_SUPPORT = "standalone/client.go";
export const ERROR_SUPPORT: readonly string[] = ["standalone/status.go", "fields/fields.go"];

export interface GoSupport {
  readonly imports: readonly string[];
  /** All that follows the imports. */
  readonly code: string;
  /** What it declares at the top level. */
  readonly names: readonly string[];
}

const known = new Map<string, GoSupport>();

export function readGoSupport(path: string): GoSupport {
  const support = known.get(path) ?? parse(readFileSync(new URL(path, FOLDER), "utf8"));
  known.set(path, support);
  return support;
}

function parse(source: string): GoSupport {
  const [, block = "", code = ""] = /^import \($(.*?)^\)$(.*)/ms.exec(source.replaceAll("\r\n", "\n")) ?? [];
  return {
    imports: block.match(/(?<=\t").*(?=")/g) ?? [],
    code: code.trim(),
    names: code.match(/(?<=^(?:func|type|var) )\w+/gm) ?? [],
  };
}

/** The code's lines, with each of its own names replaced, in comments too. */
export function renamedSupport({ code, names }: GoSupport, rename: (name: string) => string): string[] {
  return code.replace(new RegExp(`(?<![\\w.])(?:${names.join("|")})\\b`, "g"), rename).split("\n");
}

// A self-contained module holds a copy of three files of the Python package.

import { readFileSync } from "node:fs";
import { separate } from "../text.js";

/** From dist/esm/src/plugin/, where this code runs. */
const PACKAGE = "../../../../runtime/python/errwire/";

/** What stands around a module's own errors, in lines. */
export interface PythonSupport {
  readonly imports: readonly string[];
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** For a module that calls the package. The comment lets mypy pass with and without grpcio's stubs. */
export const THIN_PYTHON: PythonSupport = {
  imports: [
    "import collections.abc",
    "import datetime",
    "import math",
    "import typing",
    "",
    "import errwire",
    "import grpc  # type: ignore[import-untyped, unused-ignore]",
    "from errwire._declared import _Fields, _Identities, _Name, _Names",
  ],
  before: [],
  after: [],
};

let copied: PythonSupport | undefined;

export function selfContainedPython(): PythonSupport {
  copied ??= copySupport();
  return copied;
}

function copySupport(): PythonSupport {
  const declared = readModule("_declared.py");
  const transport = [readModule("_guard.py"), readModule("_standalone.py")];
  const imports = [...new Set([declared, ...transport].flatMap((module) => module.imports))].sort();
  const isStandard = (line: string): boolean => !/grpc|google/.test(line);
  return {
    imports: separate([imports.filter(isStandard), imports.filter((line) => !isStandard(line))]),
    before: declared.body,
    after: separate(
      transport.map(({ body }) => body),
      2,
    ),
  };
}

/** Each of these files has a docstring, then imports of one line each, and then its body. */
function readModule(name: string): { imports: string[]; body: string[] } {
  const lines = readFileSync(new URL(PACKAGE + name, import.meta.url), "utf8").split(/\r?\n/);
  const end = lines.findLastIndex((line) => /^(import|from) /.test(line)) + 1;
  return {
    imports: lines.slice(0, end).filter((line) => /^(import|from) [a-z]/.test(line)),
    body: lines.slice(end).join("\n").trim().split("\n"),
  };
}

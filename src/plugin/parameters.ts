import { Refusal } from "./catalog/problems.js";

const GO_IMPORT_PATH = /^\w[\w.~+-]*(\/[\w~+-][\w.~+-]*)*$/;

/** What `opt` or `--errwire_opt` says. */
export interface Parameters {
  target: "ts" | "go" | "python" | "markdown";
  /** What ends the path in an import of another generated TypeScript file. */
  importExtension: string;
  /** The package that Go or Python output calls, by its import path. Without one, the output stands alone. */
  runtime: string | undefined;
  /** protoc-gen-go's `paths`, `module` and `M`, which decide where its files are. */
  paths: "import" | "source_relative";
  module: string;
  readonly goPackages: Map<string, string>;
}

/** Reads "target=go,paths=source_relative". An option that is for another target has no effect. */
export function parseParameters(text: string): Parameters {
  const parameters: Parameters = {
    target: "ts",
    importExtension: ".js",
    runtime: undefined,
    paths: "import",
    module: "",
    goPackages: new Map(),
  };
  for (const option of text.split(",").filter(Boolean)) {
    const [key = "", ...rest] = option.trim().split("=");
    const value = rest.join("=");
    if (key === "target") {
      parameters.target = oneOf(key, value, ["ts", "go", "python", "markdown"]);
    } else if (key === "import_extension") {
      const extension = oneOf(key, value.replace(/^\./, ""), ["js", "ts", "none"]);
      parameters.importExtension = extension === "none" ? "" : `.${extension}`;
    } else if (key === "runtime") {
      parameters.runtime = value;
    } else if (key === "paths") {
      parameters.paths = oneOf(key, value, ["import", "source_relative"]);
    } else if (key === "module") {
      parameters.module = value;
    } else if (key.startsWith("M")) {
      parameters.goPackages.set(key.slice(1), value);
    } else {
      throw new Refusal(
        `unknown option "${key}"; use target, runtime, import_extension, paths, module or M<file>`,
      );
    }
  }
  checkRuntime(parameters);
  return parameters;
}

function checkRuntime({ target, runtime }: Parameters): void {
  if (runtime === undefined) return;
  if (target === "python") oneOf("runtime", runtime, ["errwire"]);
  if (target === "go" && !GO_IMPORT_PATH.test(runtime)) {
    throw new Refusal(
      `the runtime "${runtime}" is no import path; use errwire, or the path of your own copy`,
    );
  }
}

function oneOf<const T extends string>(key: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((choice) => choice === value);
  if (choice !== undefined) return choice;
  throw new Refusal(`unknown ${key} "${value}"; use one of ${choices.join(", ")}`);
}

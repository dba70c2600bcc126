// What buf takes for a large catalog with each plugin, and whether that grows in line with the catalog.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { error, proto } from "../../test/plugin/proto-text.js";
import { buf, checkPlugin, errwirePlugin, layOut, readTree } from "../../test/plugin/workspace.js";
import { median } from "../measure.js";

const ROUNDS = 3;

/** The middle size of each is the one that must take under 3 seconds. */
const SHAPES = {
  errors: { sizes: [500, 1000, 2000], optionOf: () => "code: NOT_FOUND" },
  "parents in a line": { sizes: [150, 300, 600], optionOf: (i) => (i > 0 ? `parent: "Error${i - 1}"` : "") },
};

const CONFIG = {
  version: "v2",
  modules: [{ path: "proto" }],
  lint: { use: ["ERRWIRE"] },
  breaking: { use: ["ERRWIRE"] },
  plugins: [{ plugin: [process.execPath, checkPlugin] }],
};

const generating = (target) => {
  const plugins = [{ ...errwirePlugin("gen", `target=${target}`), strategy: "all" }];
  return ["generate", "--template", JSON.stringify({ version: "v2", plugins })];
};

const COMMANDS = {
  ...Object.fromEntries(["ts", "go", "python", "markdown"].map((target) => [target, generating(target)])),
  lint: ["lint"],
  breaking: ["breaking", "--against", "released.binpb"],
};

/** Each error has two fields, and one method lists them all. */
function layOutCatalog(cwd, size, optionOf) {
  const numbers = Array.from({ length: size }, (_, i) => i);
  const lines = [
    'option go_package = "example.com/shop";',
    ...numbers.map((i) =>
      error(`Error${i}`, `${optionOf(i)} message: "{left}"`, "int32 left = 1; string sku = 2;"),
    ),
    "service Shop { rpc Buy(Error0) returns (Error0) {",
    ...numbers.map((i) => `option (errwire.v1.throws) = "Error${i}";`),
    "} }",
  ];
  layOut(cwd, { "shop/shop.proto": proto("shop", lines) });
  writeFileSync(join(cwd, "buf.yaml"), JSON.stringify(CONFIG));
  execFileSync(buf, ["build", "-o", "released.binpb"], { cwd });
}

/** The command's time, and the size of what it generated. */
function measure(cwd, args) {
  rmSync(join(cwd, "gen"), { recursive: true, force: true });
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    execFileSync(buf, args, { cwd });
    return performance.now() - start;
  });
  const time = `${Math.round(median(times))} ms`;
  if (args[0] !== "generate") return time;
  return `${time} for ${Math.round(Object.values(readTree(join(cwd, "gen"))).join("").length / 1000)} KB`;
}

/** Prints its own lines, since they compare sizes and not sides. */
export function catalog() {
  const folder = mkdtempSync(join(tmpdir(), "errwire-"));
  try {
    for (const [shape, { sizes, optionOf }] of Object.entries(SHAPES)) {
      for (const size of sizes) layOutCatalog(join(folder, `${size}`), size, optionOf);
      console.log(`  ${sizes.join(", ")} ${shape}, with the start of buf and Node`);
      for (const [name, args] of Object.entries(COMMANDS)) {
        console.log(`    ${name}: ${sizes.map((size) => measure(join(folder, `${size}`), args)).join(", ")}`);
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

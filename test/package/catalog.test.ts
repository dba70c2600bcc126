// Follows the docs' steps in an empty folder, with the packed tarball.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { run } from "../support/run.js";

const folder = mkdtempSync(join(tmpdir(), "errwire-"));
afterAll(() => rmSync(folder, { recursive: true }));

const packed = run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder]);
const tarball = join(folder, packed.trim().split("\n").at(-1));

/** Without the repository's own commands, which npm has put on the PATH. */
const PATH = process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, "");

function blocksOf(page, title) {
  const section = readFileSync(`docs/${page}.md`, "utf8")
    .split(/^## /m)
    .find((text) => text.startsWith(title));
  return [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, kind, text]) => ({ kind, text }));
}

/** Writes each block that starts with a file's name, runs each shell block, and gives the last line printed. */
function follow(blocks, cwd) {
  let output = "";
  for (const { kind, text } of blocks) {
    if (kind === "sh") {
      const script = text.replace("/path/to/errwire.tgz", tarball);
      output = run("bash", ["-ec", script], { cwd, env: { ...process.env, PATH } });
    } else {
      const file = join(cwd, /^(?:\/\/|#) (\S+)\n/.exec(text)[1]);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }
  return output.trimEnd().split("\n").at(-1);
}

const setUp = [...blocksOf("catalog", "# Catalogs"), ...blocksOf("catalog", "Set up")];

test.each([
  ["TypeScript", "catalog"],
  ["protobuf-es and Connect", "catalog"],
  ["Go", "other-languages"],
  ["Python", "other-languages"],
])("the steps for %s print what the page shows", { timeout: 600_000 }, (language, page) => {
  const steps = blocksOf(page, `${language}\n`);
  const shown = steps.pop();
  const cwd = join(folder, language.replaceAll(" ", "-"));
  expect(follow([...setUp, ...steps], cwd)).toBe(shown.text.trimEnd());
});

test("the plugins run on the oldest protobuf-es that errwire takes", { timeout: 600_000 }, () => {
  const cwd = join(folder, "oldest");
  const oldest = JSON.parse(readFileSync("package.json", "utf8")).dependencies["@bufbuild/protobuf"].slice(1);
  const script = `npm install @bufbuild/protobuf@${oldest}
    test ! -e node_modules/errwire/node_modules
    npx buf generate --template '{"version": "v2", "plugins": [{"local": "protoc-gen-errwire", "out": "gen"}]}'`;
  const [compare] = blocksOf("catalog", "Changing a catalog");
  follow([...setUp, { kind: "sh", text: script }, compare], cwd);
  const change = `sed -i s/NOT_FOUND/ABORTED/ proto/shop/v1/shop.proto\n${compare.text.split("\n")[1]}`;
  expect(() => follow([{ kind: "sh", text: change }], cwd)).toThrow("changed from NOT_FOUND to ABORTED");
  expect(readFileSync(join(cwd, "gen/shop/v1/shop_errwire.ts"), "utf8")).toContain(
    "buy: [SoldOut, ItemGone]",
  );
});

// Follows the docs' steps in an empty folder, with the packed tarball.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, folder, follow, setUp } from "./follow.js";

test.each([
  ["TypeScript", "catalog"],
  ["protobuf-es and Connect", "catalog"],
  ["Go", "other-languages"],
  ["Python", "other-languages"],
])("the steps for %s print what the page shows", { timeout: 600_000 }, (language, page) => {
  const steps = blocksOf(page, `${language}\n`);
  const shown = steps.pop();
  const cwd = join(folder, language.replaceAll(" ", "-"));
  expect(
    follow([...setUp, ...steps], cwd)
      .trimEnd()
      .split("\n")
      .at(-1),
  ).toBe(shown.text.trimEnd());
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

// Follows docs/python.md with the packed tarball. Each test goes on in the folder of the one before it.
import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installTwoWheels } from "../support/python/wheels.js";
import { installPython } from "../support/python.js";
import { run, tsc } from "../support/run.js";
import { blocksOf, folder, follow, setUp } from "./follow.js";

const cwd = join(folder, "python");
const slow = { timeout: 600_000 };

test.each([
  ["Steps", setUp],
  ["Asking and adding", []],
])("%s prints what the page shows", slow, (title, before) => {
  const steps = blocksOf("python", `${title}\n`);
  const shown = steps.pop();
  follow(before, cwd);
  expect(follow(steps, cwd)).toBe(shown.text);
});

test("two wheels share the environment, and one can be removed", slow, () => {
  installPython();
  const [errwire, python] = [join(cwd, "node_modules/errwire"), join(cwd, ".venv/bin/python")];
  expect(installTwoWheels(errwire, join(cwd, "two"), python)).toEqual({
    together: ["shop.errors_errwire Gone", "stock.errors_errwire Gone"],
    afterRemoval: "stock.errors_errwire Gone",
  });
});

test("a module that the release generated works with the package", slow, () => {
  // Below that folder's node_modules, where it finds protobuf-es.
  const released = join(cwd, "released");
  mkdirSync(released);
  run("git", [
    "archive",
    `--output=${released}.tar`,
    "e606ed2",
    "src",
    "gen",
    "package.json",
    "tsconfig.json",
  ]);
  run("tar", ["-xf", `${released}.tar`, "-C", released]);
  tsc(["--noCheck", "--typeRoots", join(process.cwd(), "node_modules/@types")], { cwd: released });
  const plugin = join(released, "dist/esm/src/plugin/main.js");
  chmodSync(plugin, 0o755);
  const script = `.venv/bin/python -m grpc_tools.protoc -Iproto -Inode_modules/errwire/proto \\
      --plugin=protoc-gen-errwire=${plugin} --errwire_out=target=python:gen shop/v1/shop.proto
    grep -q "class _DeclaredError" gen/shop/v1/shop_errwire.py
    sed 's/RuntimeError(.*) from //' main.py > lone.py
    for program in main.py lone.py ask.py; do PYTHONPATH=gen .venv/bin/python $program; done`;
  const [main, ask] = ["Steps\n", "Asking and adding\n"].map(
    (title) => blocksOf("python", title).at(-1).text,
  );
  expect(follow([{ kind: "sh", text: script }], cwd)).toBe(main + main + ask);
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bufGenerate, catalogFor, errwirePlugin, layOut, readTree, root } from "../plugin/workspace.js";
import { tsc } from "../support/run.js";

const cwd = join(root, "test/slow/build/plugin");
const files = catalogFor("receiver");
layOut(cwd, files);

test.each(["ts", "go", "python", "markdown"])(
  "%s is the same on every run, by folder or all at once",
  (target) => {
    const managed = {
      enabled: true,
      override: [{ file_option: "go_package_prefix", value: "example.com/gen" }],
    };
    const [first, second] = ["directory", "all"].map((strategy) => {
      bufGenerate(cwd, [{ ...errwirePlugin(`${target}-${strategy}`, `target=${target}`), strategy }], {
        managed,
      });
      return readTree(join(cwd, `${target}-${strategy}`));
    });
    expect(Object.keys(first)).toHaveLength(Object.keys(files).length);
    expect(second).toEqual(first);
  },
);

// What protoc-gen-es writes needs a runtime as new as itself, which `.ci/oldest` does not install.
const hasNewRuntime = existsSync(join(root, "node_modules/@bufbuild/protobuf/dist/esm/codegenv2"));

test.runIf(hasNewRuntime)("ts-proto and protobuf-es generate beside it, and all of it compiles", () => {
  const bin = (name) => join(root, "node_modules/.bin", name);
  const folder = `${cwd}-beside`;
  const { "shop/v1/shop.proto": shop, "base/v1/errors.proto": errors } = catalogFor("receiver");
  layOut(folder, { "shop/v1/shop.proto": shop, "base/v1/errors.proto": errors });
  const { status } = bufGenerate(folder, [
    errwirePlugin("gen"),
    { local: bin("protoc-gen-es"), out: "gen", opt: ["target=ts", "import_extension=js"] },
    {
      local: bin("protoc-gen-ts_proto"),
      out: "gen",
      opt: ["outputServices=grpc-js", "esModuleInterop=true", "importSuffix=.js"],
      strategy: "all",
    },
  ]);
  const files = ["shop.ts", "shop_pb.ts", "shop_errwire.ts"].map((name) => `gen/shop/v1/${name}`);
  const args = [
    "--ignoreConfig",
    "--strict",
    "--skipLibCheck",
    "--noEmit",
    "--module",
    "nodenext",
    "--types",
    "node",
  ];
  expect([status, tsc([...args, ...files], { cwd: folder })]).toEqual([0, ""]);
});

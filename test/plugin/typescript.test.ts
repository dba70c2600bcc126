import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadSync } from "@grpc/proto-loader";
import { as, decode, encode, httpStatusOf, is, retryAfterOf, userMessageOf } from "errwire";
import { afterAll, describe, expect, test } from "vitest";
import { run, tsc } from "../support/run.js";
import { buf, bufGenerate, catalogFor, errwirePlugin, HOSTILE, layOut, readTree, root } from "./workspace.js";

const cwd = join(root, "test/plugin/build/typescript");
layOut(cwd, { ...catalogFor("receiver"), ...readTree(join(root, "test/plugin/proto/waiting")) });
const { stderr } = bufGenerate(cwd, [{ ...errwirePlugin("gen", "target=ts"), strategy: "all" }]);
if (stderr) throw new Error(stderr);
const generated = readTree(join(cwd, "gen"));
const sources = [...Object.keys(generated), "typed-use.ts"].map((path) => `gen/${path}`);
cpSync(new URL("typed-use.ts", import.meta.url), join(cwd, "gen/typed-use.ts"));

// CommonJS needs a package of its own, which has errwire installed.
const commonJs = mkdtempSync(join(tmpdir(), "errwire-"));
afterAll(() => rmSync(commonJs, { recursive: true }));
mkdirSync(join(commonJs, "node_modules"));
symlinkSync(root, join(commonJs, "node_modules/errwire"), "junction");

const STRICT = [
  "strict",
  "declaration",
  "exactOptionalPropertyTypes",
  "noUnusedLocals",
  "noImplicitOverride",
];
const flags = ["--ignoreConfig", "--types", "node", "--rootDir", "gen", ...STRICT.map((flag) => `--${flag}`)];
// These throw if the generated code does not compile.
tsc(
  [
    ...flags,
    "--module",
    "nodenext",
    "--verbatimModuleSyntax",
    "--erasableSyntaxOnly",
    "--outDir",
    "dist/esm",
    ...sources,
  ],
  { cwd },
);
tsc([...flags, "--module", "commonjs", "--moduleResolution", "bundler", "--outDir", commonJs, ...sources], {
  cwd,
});

const bare = (error) => decode(encode(error, { envelope: false }));

describe.each([
  ["an ES module", (path) => import(join(cwd, "dist/esm", `${path}_errwire.js`))],
  ["CommonJS", (path) => createRequire(import.meta.url)(join(commonJs, `${path}_errwire.js`))],
])("as %s", (_, load) => {
  test("ancestors in other files match a bare ErrorInfo, and read their fields from it", async () => {
    const [{ Missing }, { SoldOut, ItemGone }] = [await load("base/v1/errors"), await load("shop/v1/shop")];
    const received = bare(new SoldOut({ sku: "tea" }));
    expect([is(received, ItemGone), as(received, Missing).fields]).toEqual([true, { sku: "tea", shelf: 0 }]);
    expect([is(bare(new ItemGone()), SoldOut), is(new Missing(), ItemGone)]).toEqual([false, false]);
  });

  test("a method's list gives the most exact error", async () => {
    const { ShopServiceErrors, SoldOut, ItemGone, Cart_HTTPTimeout } = await load("shop/v1/shop");
    const errors = [new SoldOut(), new ItemGone(), new Cart_HTTPTimeout()];
    const reasons = errors.map((error) => as(bare(error), ShopServiceErrors.buy).reason);
    expect(reasons).toEqual(["SOLD_OUT", "ITEM_GONE", "HTTP_TIMEOUT"]);
    expect([httpStatusOf(errors[2]), ShopServiceErrors.chat]).toEqual([504, []]);
  });

  test("reserved names are exported as they are", async () => {
    const names = await load("odd/in/2-names");
    const reasons = ["class", "Error", "Code", "defineError", "Object", "Date"].map(
      (name) => names[name].reason,
    );
    expect(reasons).toEqual(["CLASS", "ERROR", "CODE", "DEFINE_ERROR", "OBJECT", "DATE"]);
    expect(new names.Keywords({ class: "a", 'with-"dash"': "b" }).message).toBe("a    b ");
  });

  test("a user message shows fields, and a child inherits it with the delay", async () => {
    const { Busy, Queued, Closed, Ready, Nameless } = await load("shop/v1/waiting");
    const errors = [new Busy({ place: 3, till: "A" }), new Queued({ place: 4 }), new Closed(), new Ready()];
    expect(errors.map(bare).map((error) => [userMessageOf(error), retryAfterOf(error)])).toEqual([
      ["Place 3 at till A. {place} {name} {{name}} {}", 1500],
      ["Place 4 at till . {place} {name} {{name}} {}", 1500],
      ["Place 0 at till . {place} {name} {{name}} {}", 0],
      ["Your code is .", undefined],
    ]);
    expect(userMessageOf(new Ready({ code: Uint8Array.of(1, 2) }))).toBe("Your code is AQI=.");
    expect(userMessageOf(new Nameless())).toBeUndefined();
  });

  test("the lists name their service, where a loop over them does not see it", async () => {
    const { ShopServiceErrors } = await load("shop/v1/shop");
    expect(ShopServiceErrors[Symbol.for("errwire.service")]).toBe("shop.v1.ShopService");
    expect(Reflect.ownKeys({ ...ShopServiceErrors })).toEqual(["buy", "watch", "upload", "chat"]);
  });

  test("text stays text", async () => {
    const { Hostile } = await load("odd/text/text");
    const text = HOSTILE.replace("{{a}}", "{a}");
    expect([Hostile.domain, new Hostile({ text: "x" }).message]).toEqual(['"`\\*/', `${text}$x${text}`]);
    expect(userMessageOf(new Hostile())).toBe(HOSTILE);
  });
});

test("a child in the parent's folder matches without being imported", () => {
  const script = `
    import { defineError, is } from "errwire";
    import { Missing } from "./dist/esm/base/v1/errors_errwire.js";
    import { ItemGone } from "./dist/esm/shop/v1/shop_errwire.js";
    const errors = ["RECALLED", "WITHDRAWN", "OTHER"].map(
      (reason) => new (defineError({ domain: "shop.example.com", reason, message: "" }))());
    console.log(errors.map((error) => [is(error, ItemGone), is(error, Missing)]).join(" "));`;
  expect(run(process.execPath, ["--input-type=module", "-e", script], { cwd })).toBe(
    "true,true true,true false,false\n",
  );
});

test("the comments of the .proto are doc comments", () => {
  const types = readFileSync(join(cwd, "dist/esm/base/v1/errors_errwire.d.ts"), "utf8");
  expect(types).toContain("/** What was asked for is not there. */\nexport declare class Missing");
  expect(generated["base/v1/errors_errwire.ts"]).toContain('/** What was looked for. */\n    sku: "string"');
});

test("@grpc/proto-loader loads files that have the options", () => {
  const files = ["shop/v1/changed.proto", "shop/v1/recall.proto", "shop/v1/shop.proto"];
  const definitions = loadSync(files, { includeDirs: [join(cwd, "proto")] });
  expect(Object.keys(definitions["shop.v1.ShopService"])).toEqual(["Buy", "Watch", "Upload", "Chat"]);
});

test("the demo's generated file is current", () => {
  run(buf, ["generate", "--template", "examples/buf.gen.yaml", "--output", join(cwd, "demo")], { cwd: root });
  expect(readTree(join(root, "examples/gen"))).toEqual(readTree(join(cwd, "demo/examples/gen")));
});

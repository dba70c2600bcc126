import { fork } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { format } from "node:util";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { expect, onTestFinished, test, vi } from "vitest";
import { run, tsc } from "../support/run.js";
import { start } from "../support/servers.js";

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(page, "utf8");
const blocks = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, kind, text]) => ({ page, kind, text })),
);
const SHOWN_VALUE = /^(.*); \/\/ => (.*)$/gm;
const examples = blocks.flatMap(({ page, kind, text }, i) => {
  const name = /^\/\/ ([\w-]+)\.ts\b/.exec(text)?.[1] ?? `example-${i}`;
  if (kind !== "ts") return [];
  const values = [...text.matchAll(SHOWN_VALUE)].map(([, , value]) => `${value}\n`).join("");
  const code = text.replace(SHOWN_VALUE, 'console.log("%O", $1);');
  return [{ page, name, code, output: blocks[i + 1]?.kind === "text" ? blocks[i + 1].text : values }];
});

const cwd = resolve("test/docs/build");
rmSync(cwd, { recursive: true, force: true });
mkdirSync(cwd);
copyFileSync("test/docs/given.ts", join(cwd, "given.ts"));
copyFileSync("test/gen/ts-proto/users/v1/users.ts", join(cwd, "users.ts"));
for (const { name, code } of examples) writeFileSync(join(cwd, `${name}.ts`), code);
const flags = [
  "--ignoreConfig",
  "--strict",
  "--skipLibCheck",
  "--sourceMap",
  "--module",
  "nodenext",
  "--types",
  "node",
];
// This throws if an example does not compile.
tsc([...flags, ...readdirSync(cwd)], { cwd });

const NEEDS_GIVEN = /\b(server|client|UsersService)\b/;
const ACTS_ON_PROCESS =
  /\b(configure|portable|addChildren|process|globalThis|setTimeout|then)\b|"node:|console\.(?!log)/;
const SHOWS_FRAMES = /\.[jt]s\b|\bat /;

async function printedByNode({ name, code, output }) {
  const env = { ...process.env, FORCE_COLOR: "0" };
  const execArgv = [
    "--no-deprecation",
    ...(SHOWS_FRAMES.test(output) ? ["--enable-source-maps"] : []),
    ...(NEEDS_GIVEN.test(code) ? ["--import", "./given.js"] : []),
  ];
  if (name === "client") {
    const server = fork("server.js", { cwd, execArgv });
    onTestFinished(() => server.kill());
    server.send("listen");
    [env.ADDRESS] = await once(server, "message");
  }
  return run(process.execPath, [...execArgv, `${name}.js`], { cwd, env });
}

async function printedHere({ name }) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  vi.resetModules();
  await import(join(cwd, `${name}.js`));
  return log.mock.calls.map((args) => `${format(...args)}\n`).join("");
}

/** A process costs far more than an example, so only those that could tell the difference get one. */
const needsProcess = ({ code, output }) =>
  NEEDS_GIVEN.test(code) || ACTS_ON_PROCESS.test(code) || SHOWS_FRAMES.test(output);

test.each(examples.filter(({ output }) => output))(
  "$page: $name prints what the page shows",
  async (example) => {
    const printed = needsProcess(example) ? printedByNode : printedHere;
    expect(await printed(example)).toBe(example.output);
  },
);

test.each(blocks.filter(({ kind }) => kind === "console"))(
  "$page: the command prints what the page shows",
  ({ text }) => {
    const [, args, output] = /^\$ npx errwire (.*?)\n(.*)/s.exec(text);
    expect(run(process.execPath, ["dist/esm/src/cli/main.js", ...args.split(" ")])).toBe(output);
  },
);

test("the OpenTelemetry recipe records a remote error on a span", async () => {
  const { recordError } = await import(join(cwd, "record-error.js"));
  const exporter = new InMemorySpanExporter();
  const span = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] })
    .getTracer("t")
    .startSpan("s");
  recordError(
    span,
    await (await start("server.js", { audience: "internal", service: "users" })).fail("wrapped"),
  );
  span.end();
  expect(exporter.getFinishedSpans()).toMatchObject([
    {
      status: { code: 2 },
      attributes: { "error.type": "users.example.com/USER_GONE" },
      events: [
        { attributes: { "exception.stacktrace": expect.stringMatching(/--- in users ---.*loadUser/s) } },
      ],
    },
  ]);
});

test("the API page names every export", async () => {
  const entries = ["", "/grpc", "/connect", "/nice-grpc", "/nestjs", "/http"].map(
    (path) => import(`errwire${path}`),
  );
  const names = (await Promise.all(entries)).flatMap(Object.keys);
  expect(names.filter((name) => !new RegExp(`\`(new )?${name}[\`(]`).test(textOf("docs/api.md")))).toEqual(
    [],
  );
});

test("every link leads somewhere", () => {
  const anchors = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [
      ...textOf(page)
        .replace(/^```.*?^```/gms, "")
        .matchAll(/\]\(([^)#]*)#?([^)]*)\)/g),
    ].filter(([, path, anchor]) => {
      const file = path ? join(page, "..", path) : page;
      return !existsSync(file) || (anchor && !anchors(file).includes(anchor));
    }),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

// What a page downloads: bundled by esbuild with every dependency, minified and gzipped.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { BUILDS } from "../builds.js";
import { summarize } from "../measure.js";

const PAGES = {
  "sentinel and is": "{ sentinel, is }",
  "sentinel and wrap": "{ sentinel, wrap }",
  "an everyday set": "{ sentinel, defineError, wrap, is, as, codeOf, userMessageOf, findDetail }",
  everything: "*",
};

async function kilobytes(names, root) {
  const [{ contents, text }] = buildSync({
    stdin: { contents: `export ${names} from "errwire";`, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  }).outputFiles;
  // A module at a data URL can import no package, so this also shows that nothing was left outside.
  const { sentinel, is, wrap } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  const ErrGone = sentinel({ domain: "users.example.com", reason: "USER_GONE", message: "gone" });
  const works = is ? is(new Error("loading", { cause: ErrGone }), ErrGone) : wrap(ErrGone).cause === ErrGone;
  if (!works) throw new Error(`the bundle of ${names} gave a wrong result`);
  return gzipSync(contents, { level: 9 }).length / 1024;
}

export async function browser() {
  const lines = [];
  for (const [label, names] of Object.entries(PAGES)) {
    const sizes = {};
    for (const { name, root } of BUILDS) sizes[name] = await kilobytes(names, root);
    lines.push(summarize([sizes], { label, unit: "KB", as: "large" }));
  }
  return lines;
}

// Lays out .proto files beside errwire's own, and runs the plugin on them.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const buf = join(root, "node_modules/.bin/buf");
export const plugin = join(root, "dist/esm/src/plugin/main.js");
export const checkPlugin = join(root, "dist/esm/src/plugin/check-main.js");

/** Would end a string, a template or a comment in some target, or run as code there. */
export const HOSTILE =
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it has to stay text
  "\"\"\" ''' ` ${1 + 1} $${{a}} {} { b } %s %d \\ \\n \\N */ \n\r\t\0\x1b\u2028\u202e\ufeff é 🙂 \\";

const bytesOf = (text) =>
  [...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

const COMMENT = String.raw`// */ throw 1; /* """ ''' \N{x} \u12 ${"` \x1b \u2028 throw 2; \u202e"}
  //     indented
  // # type: ignore
  // @ts-expect-error "`;

/** Written here, so that no file of the repository holds its invisible characters. */
const HOSTILE_PROTO = `syntax = "proto3";
package odd.text;
import "errwire/v1/options.proto";
option (errwire.v1.domain) = "${bytesOf('"`\\*/')}";
${COMMENT}
message Hostile {
  option (errwire.v1.error) = {
    code: ABORTED
    message: "${bytesOf(HOSTILE)}\${text}${bytesOf(HOSTILE)}"
    user_message: "${bytesOf(HOSTILE)}"
    aliases: {domain: "${bytesOf(HOSTILE)}", reason: "${bytesOf(HOSTILE)}"}
  };
  // @ts-expect-error """
  string text = 1;
}
// Ends in a backslash \\
message Slash { option (errwire.v1.error) = {}; }
// Ends in two quotes ""
message Quote { option (errwire.v1.error) = {}; }
`;

/** The test catalog, with the "sender"'s or the "receiver"'s version of the file that differs. */
export function catalogFor(side) {
  const folder = (name) => readTree(join(root, "test/plugin/proto", name));
  return { ...folder("shared"), ...folder(side), "odd/text/text.proto": HOSTILE_PROTO };
}

/** Each file's text, by its path. */
export function readTree(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** Makes `folder` anew, with the files and options.proto in its proto/. */
export function layOut(folder, files) {
  rmSync(folder, { recursive: true, force: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, "proto", path)), { recursive: true });
    writeFileSync(join(folder, "proto", path), text);
  }
  cpSync(join(root, "proto/errwire/v1/options.proto"), join(folder, "proto/errwire/v1/options.proto"));
}

export function errwirePlugin(out, ...opt) {
  return { local: [process.execPath, plugin], out, opt };
}

/** Runs `buf generate` on the folder's proto/, with the template's further keys in `more`. */
export function bufGenerate(folder, plugins, more = {}) {
  const template = JSON.stringify({ version: "v2", plugins, ...more });
  const args = ["generate", join(folder, "proto"), "--template", template];
  return spawnSync(buf, args, { cwd: folder, encoding: "utf8" });
}

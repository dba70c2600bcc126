// Regenerates gen/ and test/gen/ from local files. Run it through npm, which puts buf on the PATH.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CODEC = {
  version: "v2",
  plugins: [{ local: ["node", "scripts/protoc-gen-codec.js"], out: "gen", strategy: "all" }],
};

const buf = (...args) => execFileSync("buf", args, { stdio: "inherit" });
const scratch = mkdtempSync(join(tmpdir(), "errwire-"));

try {
  for (const dir of ["gen", "test/gen"]) rmSync(dir, { recursive: true, force: true });
  buf("generate", "proto");
  buf("generate", "src/plugin/proto");
  buf("generate", "src/foreign");
  buf("generate", "--template", "test/buf.gen.yaml");

  // By way of an image without source info, so that none of Google's comments land in gen/.
  for (const file of ["google/rpc/status.proto", "google/rpc/error_details.proto"]) {
    cpSync(join("node_modules/google-proto-files", file), join(scratch, file));
  }
  const image = join(scratch, "google.binpb");
  buf("build", scratch, "--exclude-source-info", "-o", image);
  buf("generate", image);

  cpSync("proto/errwire/v1/envelope.proto", join(scratch, "envelope.proto"));
  buf("generate", scratch, "--template", JSON.stringify(CODEC));

  // The same functions under the name that every version 2 of protobuf-es has.
  for (const dir of ["gen", "test/gen"]) {
    for (const name of readdirSync(dir, { recursive: true }).filter((file) => /_pb\.[jt]s$/.test(file))) {
      const file = join(dir, name);
      writeFileSync(file, readFileSync(file, "utf8").replaceAll("/codegenv2", "/codegenv1"));
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}

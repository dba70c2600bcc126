// The plugin without buf around each run, for many cases on the same files.
import { join } from "node:path";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import {
  CodeGeneratorRequestSchema,
  CodeGeneratorResponseSchema,
  FileDescriptorSetSchema,
} from "@bufbuild/protobuf/wkt";
import { run } from "../support/run.js";
import { buf, plugin } from "./workspace.js";

/** Compiles the folder's proto/ once. The result gives each file's text by its path, or throws the refusal. */
export function generatorFor(folder) {
  const image = run(buf, ["build", join(folder, "proto"), "-o", "-"], { encoding: "buffer" });
  const protoFile = fromBinary(FileDescriptorSetSchema, image).file;
  for (const proto of protoFile) if (/^(google|errwire)\//.test(proto.name)) proto.sourceCodeInfo = undefined;
  return (parameter, fileToGenerate = protoFile.map(({ name }) => name)) => {
    const request = create(CodeGeneratorRequestSchema, { parameter, protoFile, fileToGenerate });
    const input = toBinary(CodeGeneratorRequestSchema, request);
    const output = run(process.execPath, [plugin], { input, encoding: "buffer" });
    const { error, file } = fromBinary(CodeGeneratorResponseSchema, output);
    if (error) throw new Error(error);
    return Object.fromEntries(file.map(({ name, content }) => [name, content]));
  };
}

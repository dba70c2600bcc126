import { create } from "@bufbuild/protobuf";
import {
  type CodeGeneratorRequest,
  type CodeGeneratorResponse,
  CodeGeneratorResponse_Feature,
  CodeGeneratorResponseSchema,
  Edition,
} from "@bufbuild/protobuf/wkt";
import type { Catalog, CatalogFile, GeneratedFile } from "./catalog/catalog.js";
import { Problems, Refusal } from "./catalog/problems.js";
import { readCatalog } from "./catalog/read-catalog.js";
import { registryOf } from "./catalog/registry-of.js";
import { generateGo } from "./go/generate-go.js";
import { generateMarkdown } from "./markdown/generate-markdown.js";
import { type Parameters, parseParameters } from "./parameters.js";
import { generatePython } from "./python/generate-python.js";
import { generateTypeScript } from "./typescript/generate-typescript.js";

type Generator = (file: CatalogFile, catalog: Catalog, parameters: Parameters) => GeneratedFile;

const GENERATORS: Record<Parameters["target"], Generator> = {
  ts: generateTypeScript,
  go: generateGo,
  python: generatePython,
  markdown: generateMarkdown,
};

/** The answer to buf or protoc: a file for each .proto that declares or throws errors, or what is wrong. */
export function generate(request: CodeGeneratorRequest): CodeGeneratorResponse {
  const { PROTO3_OPTIONAL, SUPPORTS_EDITIONS } = CodeGeneratorResponse_Feature;
  const support = {
    supportedFeatures: BigInt(PROTO3_OPTIONAL | SUPPORTS_EDITIONS),
    minimumEdition: Edition.EDITION_PROTO2,
    maximumEdition: Edition.EDITION_2024,
  };
  try {
    return create(CodeGeneratorResponseSchema, { ...support, file: generateFiles(request) });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return create(CodeGeneratorResponseSchema, { ...support, error: error.message });
  }
}

function generateFiles({ parameter, protoFile, fileToGenerate }: CodeGeneratorRequest): GeneratedFile[] {
  const parameters = parseParameters(parameter);
  const problems = new Problems();
  const catalog = readCatalog(registryOf(protoFile), problems);
  problems.throwIfAny();
  const wanted = new Set(fileToGenerate);
  return catalog.files
    .filter(({ desc }) => wanted.has(desc.proto.name))
    .map((file) => GENERATORS[parameters.target](file, catalog, parameters));
}

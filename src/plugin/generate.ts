import { create, createFileRegistry } from "@bufbuild/protobuf";
import {
  type CodeGeneratorRequest,
  type CodeGeneratorResponse,
  CodeGeneratorResponse_Feature,
  CodeGeneratorResponseSchema,
  Edition,
  FileDescriptorSetSchema,
} from "@bufbuild/protobuf/wkt";
import type { Catalog, CatalogFile, GeneratedFile } from "./catalog/catalog.js";
import { Refusal } from "./catalog/problems.js";
import { readCatalog } from "./catalog/read-catalog.js";
import { generateGo } from "./go/generate-go.js";
import { type Parameters, parseParameters } from "./parameters.js";
import { generatePython } from "./python/generate-python.js";
import { generateTypeScript } from "./typescript/generate-typescript.js";

type Generator = (file: CatalogFile, catalog: Catalog, parameters: Parameters) => GeneratedFile;

const GENERATORS: Record<Parameters["target"], Generator> = {
  ts: generateTypeScript,
  go: generateGo,
  python: generatePython,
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
  // An older protobuf-es refuses edition 2024, which changes no default that a catalog reads.
  for (const file of protoFile) if (file.edition > Edition.EDITION_2023) file.edition = Edition.EDITION_2023;
  const catalog = readCatalog(createFileRegistry(create(FileDescriptorSetSchema, { file: protoFile })));
  return catalog.files
    .filter(({ desc }) => fileToGenerate.includes(desc.proto.name))
    .map((file) => GENERATORS[parameters.target](file, catalog, parameters));
}

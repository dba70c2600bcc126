// The names and paths that protoc-gen-go gives, which the generated file has to share.

import { posix } from "node:path";
import type { DescEnum, DescFile, DescMessage } from "@bufbuild/protobuf";
import { Code, codeName } from "../../model/code.js";
import { typesIn } from "../catalog/catalog.js";
import { Refusal } from "../catalog/problems.js";
import type { Parameters } from "../parameters.js";
import { words } from "../scope.js";

export const GO_KEYWORDS: readonly string[] = words(`
  break case chan const continue default defer else fallthrough for func go goto if import interface map package
  range return select struct switch type var`);

export interface GoPackage {
  readonly importPath: string;
  readonly name: string;
}

export function goPackageOf({ proto }: DescFile, { goPackages }: Parameters): GoPackage {
  const [givenPath, givenName] = (goPackages.get(proto.name) ?? "").split(";");
  const [ownPath, ownName] = (proto.options?.goPackage ?? "").split(";");
  const importPath = givenPath || ownPath;
  if (!importPath) {
    throw new Refusal(
      `${proto.name}: its Go package is unknown; set the option go_package, or pass M${proto.name}=<import path>`,
    );
  }
  return { importPath, name: givenName || ownName || identifier(posix.basename(ownPath || importPath)) };
}

function identifier(text: string): string {
  const name = text.replace(/[^\p{L}\p{Nd}]/gu, "_");
  return GO_KEYWORDS.includes(name) || !/^\p{L}/u.test(name) ? `_${name}` : name;
}

export function goFileName(file: DescFile, parameters: Parameters): string {
  const { paths, module } = parameters;
  const folder = paths === "import" ? goPackageOf(file, parameters).importPath : posix.dirname(file.name);
  const name = posix.join(folder, `${posix.basename(file.name)}_errwire.pb.go`);
  if (module === "") return name;
  if (name.startsWith(`${module}/`)) return name.slice(module.length + 1);
  throw new Refusal(
    `${file.proto.name}: ${name} is outside module=${module}; correct that, or its go_package`,
  );
}

/** The file's name as a part of an identifier. */
export function goStemOf(file: DescFile): string {
  return goCamelCase(posix.basename(file.name).replace(/\W/g, "_").replace(/^\d/, "X$&"));
}

export function goTypeName({ typeName, file }: DescMessage | DescEnum): string {
  return goCamelCase(file.proto.package ? typeName.slice(file.proto.package.length + 1) : typeName);
}

export function goCamelCase(name: string): string {
  return name
    .replace(/(?<=^|\.)_/g, "X\0")
    .replace(/[._](?=[a-z])/g, "\0")
    .replace(/(?<![A-Za-z])[a-z]/g, (letter) => letter.toUpperCase())
    .replaceAll("\0", "")
    .replaceAll(".", "_");
}

export function goCodeName(code: Code): string {
  return code === Code.CANCELLED ? "Canceled" : goCamelCase(codeName(code).toLowerCase());
}

const typeNames = new WeakMap<DescFile, ReadonlySet<string>>();

/** `wanted`, with underscores added until no type of the file's package has that name. */
export function unusedGoName(wanted: string, file: DescFile): string {
  const files = [file, ...file.dependencies.filter(({ proto }) => proto.package === file.proto.package)];
  const taken = typeNames.get(file) ?? new Set(files.flatMap(typesIn).map(goTypeName));
  typeNames.set(file, taken);
  return taken.has(wanted) ? unusedGoName(`${wanted}_`, file) : wanted;
}

export function hasGoField({ fields }: DescMessage, ...goNames: string[]): boolean {
  return fields.some(({ name }) => goNames.includes(goCamelCase(name)));
}

/** A struct cannot have a field and a method of one name, so such a message gets a type around it. */
export function needsWrapper(message: DescMessage): boolean {
  return (
    hasGoField(message, "Error", "GRPCStatus", "ErrwireDecode", "ErrwireDeclaration") ||
    (hasGoField(message, "Is", "As") && hasGoField(message, "Unwrap"))
  );
}

const errorTypeNames = new WeakMap<DescMessage, string>();

/** The type that implements `error`. Each of a long line's descendants asks for it. */
export function errorTypeName(message: DescMessage): string {
  let name = errorTypeNames.get(message);
  if (name !== undefined) return name;
  name = goTypeName(message);
  if (needsWrapper(message)) name = unusedGoName(`${name}Error`, message.file);
  errorTypeNames.set(message, name);
  return name;
}

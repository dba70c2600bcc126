// The names and paths that protoc-gen-go gives, which the generated file has to share.

import { posix } from "node:path";
import type { DescEnum, DescFile, DescMessage } from "@bufbuild/protobuf";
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

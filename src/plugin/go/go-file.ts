import { posix } from "node:path";
import type { DescFile } from "@bufbuild/protobuf";
import type { CatalogError } from "../catalog/catalog.js";
import type { Parameters } from "../parameters.js";
import { Scope, words } from "../scope.js";
import { header, quote, separate } from "../text.js";
import { errorTypeName, GO_KEYWORDS, type GoPackage, goPackageOf, goTypeName } from "./names.js";

/** Go's own names, and the local ones of the generated methods. An imported package gets none of them. */
const RESERVED = words(`
  _ any append bool byte cap clear close comparable complex complex128 complex64 copy delete error false float32
  float64 imag init int int16 int32 int64 int8 iota len main make max min new nil panic print println real recover
  rune string true uint uint16 uint32 uint64 uint8 uintptr e info m target errwire`);

/** A generated file: its package, and what it imports. */
export class GoFile {
  readonly #desc: DescFile;
  readonly #parameters: Parameters;
  readonly #own: GoPackage;
  /** Each import's name, by its path; "" where the path says it. */
  readonly #imports: Map<string, string>;
  readonly #aliases: Scope;

  constructor(desc: DescFile, parameters: Parameters, imports: readonly string[]) {
    this.#desc = desc;
    this.#parameters = parameters;
    this.#own = goPackageOf(desc, parameters);
    this.#imports = new Map(imports.map((path) => [path, path === parameters.runtime ? "errwire" : ""]));
    const names = imports.map((path) => posix.basename(path));
    this.#aliases = new Scope([...GO_KEYWORDS, ...RESERVED, ...names], "_");
  }

  /** The struct of the error's message, as this file writes it. */
  messageType({ desc }: CatalogError): string {
    return this.#qualify(desc.file, goTypeName(desc));
  }

  /** The type that implements `error`, as this file writes it. */
  errorType({ desc }: CatalogError): string {
    return this.#qualify(desc.file, errorTypeName(desc));
  }

  /** The whole file. Its blocks must have been made, so that the imports are known. */
  print(blocks: readonly (readonly string[])[]): string {
    const top = [header("//", this.#desc), [`package ${this.#own.name}`], this.#importBlock()];
    return `${separate([...top, ...blocks]).join("\n")}\n`;
  }

  #qualify(home: DescFile, type: string): string {
    if (home === this.#desc) return type;
    const { importPath, name } = goPackageOf(home, this.#parameters);
    if (importPath === this.#own.importPath) return type;
    const alias = this.#aliases.name(importPath, name.replace(/^\p{Lu}/u, "_$&"));
    this.#imports.set(importPath, alias);
    return `${alias}.${type}`;
  }

  #importBlock(): string[] {
    const aliases = this.#imports;
    const paths = [...aliases.keys()].sort();
    const groups = [
      paths.filter((path) => !aliases.get(path) && !path.includes(".")),
      paths.filter((path) => !aliases.get(path) && path.includes(".")),
      paths.filter((path) => aliases.get(path)),
    ];
    const lineOf = (path: string): string => `\t${`${aliases.get(path)} ${quote(path)}`.trimStart()}`;
    return paths.length === 0 ? [] : ["import (", ...separate(groups.map((group) => group.map(lineOf))), ")"];
  }
}

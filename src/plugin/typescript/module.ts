import { posix } from "node:path";
import type { DescEnum, DescFile } from "@bufbuild/protobuf";
import {
  type Catalog,
  type CatalogError,
  type CatalogFile,
  type CatalogService,
  enumsOf,
} from "../catalog/catalog.js";
import { flatName, Scope, words } from "../scope.js";
import { quote } from "../text.js";

/** What no class or type may be called, in an ES module or in CommonJS. */
const RESERVED = words(`
  abstract any arguments as asserts async await bigint boolean break case catch class const continue debugger
  declare default delete do else enum eval export exports extends false finally for function globalThis if
  implements import in infer instanceof interface intrinsic is keyof let module namespace never new null number
  object of package private protected public readonly require return satisfies static string super switch symbol
  this throw true try type typeof undefined unique unknown var void while with yield
  __dirname __esModule __filename __proto__ Array BigInt Date Infinity NaN Object String Uint8Array base64 btoa`);

type Exported = CatalogError | CatalogService | DescEnum;

/** The names of one generated module: its own, and those that it imports. */
export class TypeScriptModule {
  readonly #scope = new Scope(RESERVED, "$");
  /** For each module, each imported name and what it is called here. */
  readonly #imports = new Map<string, Map<string, string>>([["errwire", new Map()]]);
  readonly #exports: ReadonlyMap<Exported, string>;

  constructor(
    readonly file: CatalogFile,
    readonly catalog: Catalog,
    readonly importExtension: string,
  ) {
    this.#exports = exportsOf(file);
    for (const [thing, name] of this.#exports) this.#scope.name(thing, name);
  }

  /** What one of the module's own exports is called inside it. */
  own(thing: Exported): string {
    return this.#scope.name(thing, this.#exports.get(thing) ?? "");
  }

  /** "export ", unless the thing's name is reserved and so is left to `renamedExports`. */
  exportKeyword(thing: Exported): string {
    return this.own(thing) === this.#exports.get(thing) ? "export " : "";
  }

  errorClass(error: CatalogError): string {
    if (error.desc.file === this.file.desc) return this.own(error);
    const home = this.catalog.byFile.get(error.desc.file) ?? this.file;
    const path = posix.relative(`/${posix.dirname(this.file.desc.name)}`, `/${moduleName(home.desc)}`);
    const from = `${path.startsWith("../") ? "" : "./"}${path}${this.importExtension}`;
    return this.#import(from, exportsOf(home).get(error) ?? "");
  }

  fromErrwire(name: "addChildren" | "Code" | "CreateOptions" | "defineError"): string {
    return this.#import("errwire", name);
  }

  /** Complete once the body is written. */
  imports(): string[] {
    return [...this.#imports]
      .filter(([, names]) => names.size > 0)
      .map(([from, names]) => {
        const list = [...names]
          .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
          .map(([name, local]) => {
            const type = from === "errwire" && name === "CreateOptions" ? "type " : "";
            return name === local ? type + name : `${type}${name} as ${local}`;
          });
        return `import { ${list.join(", ")} } from ${quote(from)};`;
      });
  }

  renamedExports(): string[] {
    return [...this.#exports]
      .filter(([thing]) => !this.exportKeyword(thing))
      .map(([thing, name]) => `export ${"values" in thing ? "type " : ""}{ ${this.own(thing)} as ${name} };`);
  }

  #import(from: string, name: string): string {
    const local = this.#scope.name(`${from} ${name}`, name);
    this.#imports.set(from, (this.#imports.get(from) ?? new Map()).set(name, local));
    return local;
  }
}

export function moduleName({ name }: DescFile): string {
  return `${name}_errwire`;
}

const knownExports = new WeakMap<CatalogFile, ReadonlyMap<Exported, string>>();

function exportsOf(file: CatalogFile): ReadonlyMap<Exported, string> {
  const names = knownExports.get(file) ?? nameExports(file);
  knownExports.set(file, names);
  return names;
}

/** Errors choose first, so that they keep their names whatever else the file holds. */
function nameExports(file: CatalogFile): Map<Exported, string> {
  const { errors, services } = file;
  const scope = new Scope(["__esModule", "__proto__"], "$");
  const names = new Map<Exported, string>();
  const add = (thing: Exported, wanted: string): unknown => names.set(thing, scope.name(thing, wanted));
  for (const error of errors) if (!error.desc.parent) add(error, error.desc.name);
  for (const error of errors) add(error, flatName(error.desc));
  for (const service of services) add(service, `${service.desc.name}Errors`);
  for (const desc of enumsOf(file)) add(desc, flatName(desc));
  return names;
}

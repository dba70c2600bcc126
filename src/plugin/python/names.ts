import type { DescEnum, DescFile } from "@bufbuild/protobuf";
import {
  ancestorsOf,
  type CatalogError,
  type CatalogFile,
  type CatalogService,
  enumsOf,
} from "../catalog/catalog.js";
import { flatName, Scope, words } from "../scope.js";

const KEYWORDS = words(`
  False None True and as assert async await break class continue def del elif else except finally for from global
  if import in is lambda nonlocal not or pass raise return try while with yield`);

/** What the module's own code refers to, and what a class body or a signature would hide. */
const MODULE_NAMES = words(`
  AsyncServerInterceptor BaseException Exception ServerInterceptor ValueError from_rpc_error
  CODE DOMAIN REASON abort to_status annotations
  base64 collections contextlib datetime decimal error_details_pb2 grpc inspect json math re status_pb2 typing urllib
  abs bool bytes dict float getattr hasattr int isinstance len list max next object repr setattr sorted str super
  tuple type vars`);

/** What an exception has already, and what `__init__` needs. */
const MEMBERS = words("CODE DOMAIN REASON abort add_note args self super to_status with_traceback");

/** With the package, a received error is a `grpc.RpcError` too. */
const CALL_MEMBERS = words(
  "add_done_callback code debug_error_string details exception initial_metadata result trailing_metadata",
);

/** The folders and name of the file's module, each a valid part of an import. */
export function modulePath(file: DescFile): string[] {
  return `${file.name}_errwire`.split("/").map((part) => {
    const name = part.replace(/\W/g, "_").replace(/^\d/, "_$&");
    return KEYWORDS.includes(name) ? `${name}_` : name;
  });
}

/** Errors choose first, so that they keep their names whatever else the file holds. */
export function classNamesOf(
  file: CatalogFile,
  thin: boolean,
): Map<CatalogError | DescEnum | CatalogService, string> {
  const scope = new Scope([...KEYWORDS, ...MODULE_NAMES, ...(thin ? ["errwire"] : [])], "_");
  const names = new Map<CatalogError | DescEnum | CatalogService, string>();
  for (const error of [...file.errors.filter(({ desc }) => !desc.parent), ...file.errors]) {
    names.set(error, scope.name(error, publicName(flatName(error.desc))));
  }
  for (const desc of enumsOf(file)) names.set(desc, scope.name(desc, publicName(flatName(desc))));
  for (const service of file.services) {
    const snake = service.desc.name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_");
    names.set(service, scope.name(service, publicName(`${snake.toUpperCase()}_ERRORS`)));
  }
  return names;
}

/** The attribute for each field's name. A field that an ancestor has too gets the same one. */
export function attributesOf(error: CatalogError, thin: boolean): Map<string, string> {
  const scope = new Scope([...KEYWORDS, ...MEMBERS, ...(thin ? CALL_MEMBERS : [])], "_");
  const fields = [...ancestorsOf(error).reverse(), error].flatMap(({ desc }) => desc.fields);
  return new Map(fields.map(({ name }) => [name, scope.name(name, publicName(name))]));
}

/** Leading underscores move to the end: such names are the generated code's, or mangled by Python. */
function publicName(name: string): string {
  return name.replace(/^(_+)(.*)/, "$2$1").replace(/^(?![A-Za-z])/, "x");
}

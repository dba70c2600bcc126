import type { DescEnum } from "@bufbuild/protobuf";
import { codeName } from "../../model/code.js";
import type { Identity } from "../../model/declaration.js";
import {
  ancestorsOf,
  byAncestor,
  type Catalog,
  type CatalogError,
  type CatalogFile,
  type CatalogService,
  descendantsBeside,
  enumsOf,
  type GeneratedFile,
  identitiesOf,
  type Template,
} from "../catalog/catalog.js";
import { sentBy } from "../catalog/sent-by.js";
import { commentOf, type Declared } from "../catalog/source-info.js";
import type { Parameters } from "../parameters.js";
import { Scope } from "../scope.js";
import { header, indent, quote, separate } from "../text.js";
import {
  BASE64_HELPER,
  defaultOf,
  isOnEveryObject,
  keyOf,
  messageOf,
  typeNameOf,
  valueTypeOf,
} from "./fields.js";
import { moduleName, TypeScriptModule } from "./module.js";

export function generateTypeScript(file: CatalogFile, catalog: Catalog, options: Parameters): GeneratedFile {
  const module = new TypeScriptModule(file, catalog, options.importExtension);
  const body = separate([
    ...enumsOf(file).map((desc) => enumType(desc, module)),
    ...file.errors.map((error) => errorClass(error, module)),
    childLists(module),
    ...file.services.map((service) => methodLists(service, module)),
    module.renamedExports(),
  ]);
  const printsBytes = file.errors
    .flatMap((error) => [...error.message, ...sentBy(error).userMessage])
    .some((part) => typeof part !== "string" && part.kind === "bytes");
  const lines = separate([header("//", file.desc), module.imports(), body, printsBytes ? BASE64_HELPER : []]);
  return { name: `${moduleName(file.desc)}.ts`, content: `${lines.join("\n")}\n` };
}

function enumType(desc: DescEnum, module: TypeScriptModule): string[] {
  const values = desc.values.flatMap((value) => [...docComment(value), `| ${quote(value.name)}`]);
  const lines = [`${module.exportKeyword(desc)}type ${module.own(desc)} =`, ...indent(values, "  ")];
  return [...docComment(desc), ...lines.with(-1, `${lines.at(-1)};`)];
}

function errorClass(error: CatalogError, module: TypeScriptModule): string[] {
  const { code, httpStatus, retryAfterMs, parent, aliases, fields } = error;
  const userMessage = userMessageToDeclare(error);
  const options = [`domain: ${quote(error.domain)},`, `reason: ${quote(error.reason)},`];
  if (aliases.length > 0) options.push(`aliases: [${aliases.map(identity).join(", ")}],`);
  if (parent) options.push(`parent: ${module.errorClass(parent)},`);
  if (code) options.push(`code: ${module.fromErrwire("Code")}.${codeName(code)},`);
  if (httpStatus) options.push(`httpStatus: ${httpStatus},`);
  const types = fields.flatMap((field) => [
    ...docComment(field.desc),
    `${keyOf(field)}: "${typeNameOf(field)}",`,
  ]);
  const defaults = fields.flatMap((field) => (field.optional ? [] : `${keyOf(field)}: ${defaultOf(field)},`));
  if (types.length > 0) options.push("fields: {", ...indent(types, "  "), "},");
  if (defaults.length > 0) options.push("defaults: {", ...indent(defaults, "  "), "},");
  options.push(`message: ${messageOf(error.message)},`);
  if (userMessage) options.push(`userMessage: ${messageOf(userMessage)},`);
  if (retryAfterMs !== undefined) options.push(`retryAfter: ${retryAfterMs},`);

  const base = module.fromErrwire("defineError");
  return [
    ...docComment(error.desc),
    `${module.exportKeyword(error)}class ${module.own(error)} extends ${base}({`,
    ...indent(options, "  "),
    ...(fields.some((field) => field.enum || isOnEveryObject(field))
      ? ["}) {", ...indent(typedConstructor(error, module), "  "), "}"]
      : ["}) {}"]),
  ];
}

/** An inherited text that shows fields is written again, since the child has fields of its own. */
function userMessageToDeclare(error: CatalogError): Template | undefined {
  const written = error.userMessage ?? ancestorsOf(error).find((each) => each.userMessage)?.userMessage;
  const showsFields = written?.some((part) => typeof part !== "string");
  return showsFields ? sentBy(error).userMessage : error.userMessage;
}

/**
 * For what `defineError` cannot infer. A sender may use only an enum's names, though a receiver reads a
 * string, since a newer sender has more. And an object without a field "constructor" still has that member.
 */
function typedConstructor({ fields }: CatalogError, module: TypeScriptModule): string[] {
  const members = fields.flatMap((field) => {
    const item = field.enum ? module.own(field.enum) : valueTypeOf(field);
    const unset = isOnEveryObject(field) ? `Object["${keyOf(field)}"] | undefined` : "undefined";
    const member = `readonly ${keyOf(field)}?: ${field.list ? `readonly ${item}[]` : item} | ${unset};`;
    return [...docComment(field.desc), member];
  });
  return [
    "constructor(",
    "  fields?: {",
    ...indent(members, "    "),
    "  },",
    `  options?: ${module.fromErrwire("CreateOptions")},`,
    ") {",
    `  super(${fields.some(isOnEveryObject) ? "fields as never" : "fields"}, options);`,
    "}",
  ];
}

/** A child's module tells its ancestors. One in the same folder is known even if it is never imported. */
function childLists(module: TypeScriptModule): string[] {
  const { errors } = module.file;
  const nearby = [...new Set(errors.flatMap((error) => descendantsBeside(error, module.catalog)))];
  const [here, beside] = [byAncestor(errors), byAncestor(nearby)];
  const calls = [...new Set([...errors, ...here.keys()])].flatMap((parent) => {
    const items = [
      ...(here.get(parent) ?? []).flatMap((child) => [module.own(child), ...child.aliases.map(identity)]),
      ...(beside.get(parent) ?? []).flatMap(identitiesOf).map(identity),
    ];
    if (items.length === 0) return [];
    const start = `${module.fromErrwire("addChildren")}(${module.errorClass(parent)}, [`;
    return list(start, items, "]);");
  });
  return calls.length > 0
    ? ["// A bare ErrorInfo, as Go and Python send it, names only the child.", ...calls]
    : [];
}

function methodLists(service: CatalogService, module: TypeScriptModule): string[] {
  const name = module.own(service);
  const keys = new Scope(["__proto__"], "$");
  const members = service.methods.flatMap(({ desc, throws }) => {
    const key = keys.name(desc, desc.name.charAt(0).toLowerCase() + desc.name.slice(1));
    const classes = throws.map((error) => module.errorClass(error));
    return [...docComment(desc), ...list(`${key}: [`, classes, "],")];
  });
  return [
    `/** The errors that each method of ${service.desc.typeName} declares, for \`as\`, \`relay\` and \`mask\`. */`,
    `${module.exportKeyword(service)}const ${name} = {`,
    ...indent(members, "  "),
    "} as const;",
    "",
    "// For a server's `throws`, which finds a list by the path of a call.",
    `Object.defineProperty(${name}, globalThis.Symbol.for("errwire.service"), {`,
    `  value: ${quote(service.desc.typeName)},`,
    "});",
  ];
}

function list(start: string, items: readonly string[], end: string): string[] {
  const line = start + items.join(", ") + end;
  return line.length <= 100 ? [line] : [start, ...items.map((item) => `  ${item},`), end];
}

function identity({ domain, reason }: Identity): string {
  return `{ domain: ${quote(domain)}, reason: ${quote(reason)} }`;
}

function docComment(desc: Declared): string[] {
  // The compiler would end the comment at the first, and obey the others.
  const lines = commentOf(desc).map((line) =>
    line.replaceAll("*/", "*\\/").replace(/@(?=ts-|jsx|internal)/g, "@\\"),
  );
  if (desc.deprecated) lines.push("@deprecated");
  if (lines.length <= 1) return lines.map((line) => `/** ${line} */`);
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

import { posix } from "node:path";
import type { DescFile, DescMessage } from "@bufbuild/protobuf";
import {
  ancestorsOf,
  type Catalog,
  type CatalogError,
  type CatalogFile,
  type GeneratedFile,
  identitiesOf,
  typesIn,
} from "../catalog/catalog.js";
import { statusOf } from "../catalog/status-of.js";
import type { Parameters } from "../parameters.js";
import { Scope, words } from "../scope.js";
import { header, quote, separate } from "../text.js";
import { CLIENT_IMPORTS, goClientSupport } from "./client-support.js";
import { FIELD_IMPORTS, goFieldSupport } from "./field-support.js";
import { GO_KEYWORDS, goCamelCase, goFileName, goPackageOf, goTypeName } from "./names.js";

/** Go's own names, and the local ones of the generated methods. An imported package gets none of them. */
const RESERVED = words(`
  _ any append bool byte cap clear close comparable complex complex128 complex64 copy delete error false float32
  float64 imag init int int16 int32 int64 int8 iota len main make max min new nil panic print println real recover
  rune string true uint uint16 uint32 uint64 uint8 uintptr e info m target`);

interface GoFile {
  /** Starts the names of the file's helpers, since its package may have several such files. */
  readonly prefix: string;
  /** The name of a type of `home`, as this file writes it. */
  qualify(home: DescFile, name: string): string;
}

export function generateGo(file: CatalogFile, _catalog: Catalog, parameters: Parameters): GeneratedFile {
  const own = goPackageOf(file.desc, parameters);
  const paths = [...CLIENT_IMPORTS, ...(file.errors.length > 0 ? FIELD_IMPORTS : [])];
  const imports = new Map(paths.map((path) => [path, ""]));
  const aliases = new Scope([...GO_KEYWORDS, ...RESERVED, ...paths.map((path) => posix.basename(path))], "_");
  const stem = goCamelCase(posix.basename(file.desc.name).replace(/\W/g, "_").replace(/^\d/, "X$&"));
  const go: GoFile = {
    prefix: `errwire${stem}`,
    qualify(home: DescFile, type: string): string {
      const { importPath, name } = goPackageOf(home, parameters);
      if (importPath === own.importPath) return type;
      const alias = aliases.name(importPath, name.replace(/^\p{Lu}/u, "_$&"));
      imports.set(importPath, `${alias} `);
      return `${alias}.${type}`;
    },
  };

  const topic = stem === "Errors" ? "" : stem;
  const body = separate([
    ...file.errors.flatMap((error) => declarations(error, go)),
    goClientSupport(go.prefix, {
      fromError: unusedName(`From${topic}Error`, file.desc),
      unary: unusedName(`${topic}UnaryInterceptor`, file.desc),
      stream: unusedName(`${topic}StreamInterceptor`, file.desc),
    }),
    file.errors.length > 0 ? goFieldSupport(go.prefix) : [],
  ]);
  const lines = separate([header("//", file.desc), [`package ${own.name}`], importBlock(imports), body]);
  return { name: goFileName(file.desc, parameters), content: `${lines.join("\n")}\n` };
}

function importBlock(aliases: ReadonlyMap<string, string>): string[] {
  const paths = [...aliases.keys()].sort();
  const groups = [
    paths.filter((path) => !aliases.get(path) && !path.includes(".")),
    paths.filter((path) => !aliases.get(path) && path.includes(".")),
    paths.filter((path) => aliases.get(path)),
  ];
  const lines = groups.map((group) => group.map((path) => `\t${aliases.get(path)}${quote(path)}`));
  return ["import (", ...separate(lines), ")"];
}

function unusedName(wanted: string, file: DescFile): string {
  const taken = [file, ...file.dependencies.filter(({ proto }) => proto.package === file.proto.package)];
  return new Scope(taken.flatMap(typesIn).map(goTypeName), "_").name(file, wanted);
}

function hasField({ fields }: DescMessage, ...goNames: string[]): boolean {
  return fields.some(({ name }) => goNames.includes(goCamelCase(name)));
}

/** A struct cannot have a field and a method of one name, so such a message gets a type around it. */
function needsWrapper({ desc }: CatalogError): boolean {
  return (
    hasField(desc, "Error", "GRPCStatus", "ErrwireDecode") ||
    (hasField(desc, "Is", "As") && hasField(desc, "Unwrap"))
  );
}

/** The type that implements `error`. */
function errorType(error: CatalogError, go: GoFile): string {
  const name = goTypeName(error.desc);
  return go.qualify(
    error.desc.file,
    needsWrapper(error) ? unusedName(`${name}Error`, error.desc.file) : name,
  );
}

/** An expression for the error, with the fields that `metadata` holds. */
function errorFrom(metadata: string, error: CatalogError, go: GoFile): string {
  const message = `${go.prefix}Read(&${go.qualify(error.desc.file, goTypeName(error.desc))}{}, ${metadata})`;
  return needsWrapper(error) ? `&${errorType(error, go)}{Fields: ${message}}` : message;
}

function declarations(error: CatalogError, go: GoFile): string[][] {
  const { prefix } = go;
  const type = errorType(error, go);
  const messageType = goTypeName(error.desc);
  const wrapped = needsWrapper(error);
  const fields = wrapped ? "e.Fields" : "e";
  const { code, userMessage } = statusOf(error);
  const text = error.message.map((part) =>
    typeof part === "string" ? quote(part) : `${prefix}Text(${fields}, "${part.desc.name}")`,
  );
  const identities = identitiesOf(error).map(
    ({ domain, reason }) => `[2]string{${quote(domain)}, ${quote(reason)}}`,
  );
  const wrapper = [
    `// ${type} is the error that ${messageType} declares. A field of ${messageType} has the name`,
    "// of a method that an error needs, so it cannot be the error itself.",
    `type ${type} struct {`,
    `\tFields *${messageType}`,
    "}",
  ];
  return [
    wrapped ? wrapper : [],
    [
      "// Error returns the text that callers read.",
      `func (e *${type}) Error() string {`,
      "\treturn e.GRPCStatus().Message()",
      "}",
    ],
    [
      "// GRPCStatus returns what a gRPC server sends for e, also if e is wrapped.",
      `func (e *${type}) GRPCStatus() *status.Status {`,
      `\tmessage := ${text.join(" + ")}`,
      `\tinfo := &errdetails.ErrorInfo{Domain: ${quote(error.domain)}, Reason: ${quote(error.reason)}}`,
      `\treturn ${prefix}Status(${fields}, codes.${goCodeName(code)}, info, message, ${quote(userMessage)})`,
      "}",
    ],
    ...(wrapped || !hasField(error.desc, "Is", "As")
      ? matching(error, `e *${type}`, fields, go)
      : matcher(error, go)),
    [
      `// ErrwireDecode returns the ${type} that info describes, or nil if it describes another error.`,
      `func (*${messageType}) ErrwireDecode(info *errdetails.ErrorInfo) error {`,
      "\tswitch [2]string{info.GetDomain(), info.GetReason()} {",
      `\tcase ${identities.join(", ")}:`,
      `\t\treturn ${errorFrom("info.GetMetadata()", error, go)}`,
      "\t}",
      "\treturn nil",
      "}",
    ],
  ];
}

/** The methods that errors.Is and errors.As call. */
function matching(error: CatalogError, receiver: string, fields: string, go: GoFile): string[][] {
  const ancestors = ancestorsOf(error);
  const types = [error, ...ancestors].map((each) => `*${errorType(each, go)}`);
  const is = [
    `// Is reports whether target is a ${types.join(" or a ")}, whatever its fields.`,
    `func (${receiver}) Is(target error) bool {`,
    "\tswitch target.(type) {",
    `\tcase ${types.join(", ")}:`,
    "\t\treturn true",
    "\t}",
    "\treturn false",
    "}",
  ];
  const as = [
    "// As gives the error as one of its ancestors, with the fields that the two share.",
    `func (${receiver}) As(target any) bool {`,
    "\tswitch target := target.(type) {",
    ...ancestors.flatMap((ancestor) => [
      `\tcase **${errorType(ancestor, go)}:`,
      `\t\t*target = ${errorFrom(`${go.prefix}Metadata(${fields})`, ancestor, go)}`,
      "\t\treturn true",
    ]),
    "\t}",
    "\treturn false",
    "}",
  ];
  return ancestors.length > 0 ? [is, as] : [is];
}

/** For a message with a field called Is or As: the methods are on a value that it unwraps to. */
function matcher(error: CatalogError, go: GoFile): string[][] {
  const type = errorType(error, go);
  const name = `${go.prefix}MatcherOf${type}`;
  return [
    [
      "// Unwrap returns what answers errors.Is and errors.As, since a field has the name of their method.",
      `func (e *${type}) Unwrap() error {`,
      `\treturn ${name}{e}`,
      "}",
    ],
    [`type ${name} struct{ error *${type} }`],
    [`func (m ${name}) Error() string {`, "\treturn m.error.Error()", "}"],
    ...matching(error, `m ${name}`, "m.error", go),
  ];
}

function goCodeName(code: string): string {
  return code === "CANCELLED" ? "Canceled" : goCamelCase(code.toLowerCase());
}

import type { DescEnum, DescField, DescFile } from "@bufbuild/protobuf";
import { codeName } from "../../model/code.js";
import type { Identity } from "../../model/declaration.js";
import {
  ancestorsOf,
  type Catalog,
  type CatalogError,
  type CatalogFile,
  type CatalogService,
  descendantsBeside,
  type ErrorField,
  enumsOf,
  type FieldKind,
  type GeneratedFile,
  identitiesOf,
  type Template,
} from "../catalog/catalog.js";
import { sentBy } from "../catalog/sent-by.js";
import { commentOf } from "../catalog/source-info.js";
import type { Parameters } from "../parameters.js";
import { header, indent, quote, separate } from "../text.js";
import { attributesOf, classNamesOf, modulePath } from "./names.js";
import { selfContainedPython, THIN_PYTHON } from "./support.js";

const TAB = "    ";

const TYPES: Record<FieldKind, string> = {
  string: "str",
  enum: "str",
  bool: "bool",
  int32: "int",
  int64: "int",
  float: "float",
  bytes: "bytes",
  timestamp: "datetime.datetime",
};

interface PythonModule {
  readonly catalog: Catalog;
  /** It calls the errwire package, and holds no support code. */
  readonly thin: boolean;
  /** What the module calls a class of any file, or one of its own enums or lists of errors. */
  nameOf(thing: CatalogError | DescEnum | CatalogService): string;
}

export function generatePython(file: CatalogFile, catalog: Catalog, { runtime }: Parameters): GeneratedFile {
  const thin = runtime !== undefined;
  const support = thin ? THIN_PYTHON : selfContainedPython();
  const thrown = file.services.flatMap(({ methods }) => methods).flatMap(({ throws }) => throws);
  const needed = new Set(
    [...file.errors.flatMap(({ parent }) => parent ?? []), ...thrown].map(({ desc }) => desc.file),
  );
  const imported = catalog.files.filter(({ desc }) => desc !== file.desc && needed.has(desc));
  const aliasOf = (home: CatalogFile): string =>
    `_${modulePath(home.desc).at(-1)}_${imported.indexOf(home) + 1}`.replace(/^_+/, "_");
  const names = new Map(classNamesOf(file, thin));
  for (const home of imported) {
    for (const [thing, name] of classNamesOf(home, thin))
      if ("reason" in thing) names.set(thing, `${aliasOf(home)}.${name}`);
  }
  const module: PythonModule = { catalog, thin, nameOf: (thing) => names.get(thing) ?? "" };

  const top = separate([
    [
      ...header("#", file.desc),
      "# fmt: off",
      "# isort: skip_file",
      "# ruff: noqa: E501, E741, F401, N801, N803, N818, N999, PYI042, PYI047, RUF100, UP040",
    ],
    docstring([`The errors of ${file.desc.proto.name.replace(/[^\w./ -]/g, "?")}.`]),
    ["from __future__ import annotations"],
    support.imports,
    imported.map((home) => importLine(home.desc, aliasOf(home))),
  ]);
  const lines = separate(
    [
      top,
      support.before,
      ...enumsOf(file).map((desc) => enumType(desc, module)),
      ...file.errors.map((error) => errorClass(error, module)),
      ...file.services.map((service) => errorsByMethod(service, module)),
      support.after,
    ],
    2,
  );
  return { name: `${modulePath(file.desc).join("/")}.py`, content: `${lines.join("\n")}\n` };
}

/** Absolute, as in protoc's own Python. Importing a module makes its errors known to `from_rpc_error`. */
function importLine(file: DescFile, alias: string): string {
  const path = modulePath(file);
  return `${path.length > 1 ? `from ${path.slice(0, -1).join(".")} ` : ""}import ${path.at(-1)} as ${alias}`;
}

function enumType(desc: DescEnum, module: PythonModule): string[] {
  const values = desc.values.map(({ name }) => `${TAB}${quote(name)},`);
  const text = separate([
    commentOf(desc),
    desc.values.flatMap((value) => entry(value.name, commentOf(value))),
  ]);
  return [`${module.nameOf(desc)}: typing.TypeAlias = typing.Literal[`, ...values, "]", ...docstring(text)];
}

/** For the `throws` option of a server. */
function errorsByMethod(service: CatalogService, module: PythonModule): string[] {
  const entries = service.methods.map(({ desc, throws }) => {
    const classes = throws.map((error) => module.nameOf(error));
    const path = quote(`/${service.desc.typeName}/${desc.name}`);
    return `${path}: (${classes.join(", ")}${classes.length === 1 ? "," : ""}),`;
  });
  return [
    `${module.nameOf(service)}: dict[str, tuple[type[Exception], ...]] = {`,
    ...indent(entries, TAB),
    "}",
    ...docstring([`The errors that each method of ${service.desc.name} lists.`]),
  ];
}

function errorClass(error: CatalogError, module: PythonModule): string[] {
  const attributes = attributesOf(error, module.thin);
  const attribute = ({ desc }: { desc: DescField }): string => attributes.get(desc.name) ?? "";
  const { code, userMessage } = sentBy(error);
  const documented = error.fields.flatMap((field) => entry(attribute(field), commentOf(field.desc)));
  const specs = error.fields.map(
    (field) =>
      `("${attribute(field)}", ${quote(field.desc.jsonName)}, "${field.kind}", ${field.list ? "True" : "False"})`,
  );
  const method = (name: string, template: Template): string[] => {
    const parts = template.map((part) => {
      if (typeof part === "string") return quote(part);
      const unset = part.optional && part.fallback !== undefined ? textOfUnset(part) : "";
      return `self._text("${attribute(part)}"${unset && `, ${quote(unset)}`})`;
    });
    return [`def ${name}(self) -> str:`, `${TAB}return ${parts.join(" + ")}`];
  };
  const children = descendantsBeside(error, module.catalog).filter((child) => {
    // Only the nearest ancestor in this file stands in for it.
    return ancestorsOf(child).find(({ desc }) => desc.file === error.desc.file) === error;
  });

  const body = separate([
    docstring(
      separate([
        commentOf(error.desc),
        documented.length > 0 ? ["Attributes:", ...indent(documented, TAB)] : [],
      ]),
    ),
    [
      `DOMAIN = ${quote(error.domain)}`,
      `REASON = ${quote(error.reason)}`,
      `CODE = grpc.StatusCode.${codeName(code)}`,
      ...optionalConstants(error),
      ...tuple("_ERRWIRE_IDENTITIES: typing.ClassVar[_Identities]", identitiesOf(error).map(identity)),
      ...(children.length > 0
        ? tuple(
            "_ERRWIRE_CHILDREN: typing.ClassVar[_Identities]",
            children.flatMap(identitiesOf).map(identity),
          )
        : []),
      ...tuple("_FIELDS: typing.ClassVar[_Fields]", specs),
    ],
    initializer(error, attribute, module),
    method("_message", error.message),
    isFixed(userMessage) ? [] : method("_user_message", userMessage),
  ]);
  return [`class ${module.nameOf(error)}(${basesOf(error, module)}):`, ...indent(body, TAB)];
}

function basesOf({ parent, desc }: CatalogError, { thin, nameOf }: PythonModule): string {
  if (parent === undefined) return thin ? "errwire.Error" : "_DeclaredError";
  // Another file's module may be self-contained.
  return thin && parent.desc.file !== desc.file ? `${nameOf(parent)}, errwire.Error` : nameOf(parent);
}

/** Those that the class has, or must not inherit. */
function optionalConstants(error: CatalogError): string[] {
  const { httpStatus, retryAfterMs, userMessage } = sentBy(error);
  const inherited = error.parent && sentBy(error.parent);
  return [
    ...((httpStatus ?? inherited?.httpStatus) ? [`_HTTP_STATUS = ${httpStatus ?? 0}`] : []),
    ...(retryAfterMs === undefined ? [] : [`_RETRY_AFTER_MS = ${retryAfterMs}`]),
    ...(userMessage.length > 0 || inherited?.userMessage.length
      ? [`_USER_MESSAGE = ${quote(isFixed(userMessage) ? userMessage.join("") : "")}`]
      : []),
  ];
}

function isFixed(template: Template): boolean {
  return template.every((part) => typeof part === "string");
}

function initializer(
  error: CatalogError,
  attribute: (field: ErrorField) => string,
  module: PythonModule,
): string[] {
  if (error.fields.length === 0) {
    // The ancestors' fields are not this error's, so it does not take them.
    const inherits = ancestorsOf(error).some(({ fields }) => fields.length > 0);
    return inherits ? ["def __init__(self) -> None:", `${TAB}super().__init__()`] : [];
  }
  const parameters = error.fields.map((field) => {
    const type = field.enum ? module.nameOf(field.enum) : TYPES[field.kind];
    if (field.list) return `${attribute(field)}: collections.abc.Iterable[${type}] = (),`;
    return `${attribute(field)}: ${field.optional ? `${type} | None = None` : `${type} = ${defaultOf(field)}`},`;
  });
  const assignments = error.fields.map((field) => {
    const name = attribute(field);
    // A sender may use only an enum's names. A receiver reads a string, since a newer sender has more.
    const type = field.enum ? `: ${field.list ? "_Names" : `_Name${field.optional ? " | None" : ""}`}` : "";
    const check = `_checked${field.list ? "_list" : field.optional ? "_optional" : ""}`;
    const checked = `self.${check}("${name}", "${field.kind}", ${name})`;
    return `self.${name}${type} = ${module.thin ? checked : field.list ? `[*${name}]` : name}`;
  });
  return [
    "def __init__(",
    ...indent(["self,", "*,", ...parameters], TAB),
    ") -> None:",
    ...indent(["super().__init__()", ...assignments], TAB),
  ];
}

function textOfUnset({ fallback }: ErrorField): string {
  return fallback instanceof Uint8Array ? "" : `${fallback}`;
}

function defaultOf({ kind, fallback: value }: ErrorField): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value instanceof Uint8Array) {
    return `b"${Array.from(value, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}"`;
  }
  if (kind === "float" && /^-?\d+$/.test(`${value}`)) return `${value}.0`;
  return `${value}`.replace("Infinity", "math.inf").replace("NaN", "math.nan");
}

function tuple(target: string, items: readonly string[]): string[] {
  return items.length > 0
    ? [`${target} = (`, ...items.map((item) => `${TAB}${item},`), ")"]
    : [`${target} = ()`];
}

function identity({ domain, reason }: Identity): string {
  return `(${quote(domain)}, ${quote(reason)})`;
}

function entry(name: string, [first, ...rest]: readonly string[]): string[] {
  return first === undefined ? [] : [`${name}: ${first}`, ...indent(rest, TAB)];
}

function docstring(text: readonly string[]): string[] {
  const [first, ...rest] = text.map((line) => line.replace(/\\|"(?="|$)/g, "\\$&"));
  if (first === undefined) return [];
  return rest.length === 0 ? [`"""${first}"""`] : [`"""${first}`, ...rest, '"""'];
}

import type { DescEnum, DescField, DescFile } from "@bufbuild/protobuf";
import type { Identity } from "../../model/declaration.js";
import {
  ancestorsOf,
  type Catalog,
  type CatalogError,
  type CatalogFile,
  descendantsBeside,
  type ErrorField,
  enumsOf,
  type FieldKind,
  type GeneratedFile,
  identitiesOf,
} from "../catalog/catalog.js";
import { commentOf } from "../catalog/source-info.js";
import { statusOf } from "../catalog/status-of.js";
import { header, indent, quote, separate } from "../text.js";
import { PYTHON_BASE } from "./base-support.js";
import { attributesOf, classNamesOf, modulePath } from "./names.js";
import { PYTHON_IMPORTS, PYTHON_TRANSPORT } from "./transport-support.js";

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
  /** What the module calls a class of any file, or one of its own enums. */
  nameOf(thing: CatalogError | DescEnum): string;
}

export function generatePython(file: CatalogFile, catalog: Catalog): GeneratedFile {
  const thrown = file.services.flatMap(({ methods }) => methods).flatMap(({ throws }) => throws);
  const needed = [...file.errors.flatMap(({ parent }) => parent ?? []), ...thrown].map(
    ({ desc }) => desc.file,
  );
  const imported = catalog.files.filter(({ desc }) => desc !== file.desc && needed.includes(desc));
  const aliasOf = (home: CatalogFile): string =>
    `_${modulePath(home.desc).at(-1)}_${imported.indexOf(home) + 1}`.replace(/^_+/, "_");
  const names = new Map(classNamesOf(file));
  for (const home of imported) {
    for (const [thing, name] of classNamesOf(home))
      if ("reason" in thing) names.set(thing, `${aliasOf(home)}.${name}`);
  }
  const module: PythonModule = { catalog, nameOf: (thing) => names.get(thing) ?? "" };

  const top = separate([
    [
      ...header("#", file.desc),
      "# fmt: off",
      "# isort: skip_file",
      "# ruff: noqa: E501, E741, F401, N801, N803, N818, N999, PYI042, PYI047, RUF100, UP040",
    ],
    docstring([`The errors of ${file.desc.proto.name.replace(/[^\w./ -]/g, "?")}.`]),
    PYTHON_IMPORTS.split("\n"),
    imported.map((home) => importLine(home.desc, aliasOf(home))),
  ]);
  const lines = separate(
    [
      top,
      PYTHON_BASE.split("\n"),
      ...enumsOf(file).map((desc) => enumType(desc, module)),
      ...file.errors.map((error) => errorClass(error, module)),
      PYTHON_TRANSPORT.split("\n"),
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

function errorClass(error: CatalogError, module: PythonModule): string[] {
  const attributes = attributesOf(error);
  const attribute = ({ desc }: { desc: DescField }): string => attributes.get(desc.name) ?? "";
  const { code, userMessage } = statusOf(error);
  const documented = error.fields.flatMap((field) => entry(attribute(field), commentOf(field.desc)));
  const specs = error.fields.map(
    (field) =>
      `("${attribute(field)}", ${quote(field.desc.jsonName)}, "${field.kind}", ${field.list ? "True" : "False"})`,
  );
  const text = error.message.map((part) => {
    if (typeof part === "string") return quote(part);
    const unset = part.optional && part.fallback !== undefined ? textOfUnset(part) : "";
    return `self._text("${attribute(part)}"${unset && `, ${quote(unset)}`})`;
  });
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
      `CODE = grpc.StatusCode.${code}`,
      `_USER_MESSAGE = ${quote(userMessage)}`,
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
    ["def _message(self) -> str:", `${TAB}return ${text.join(" + ")}`],
  ]);
  const base = error.parent ? module.nameOf(error.parent) : "_DeclaredError";
  return [`class ${module.nameOf(error)}(${base}):`, ...indent(body, TAB)];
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
    return `self.${name}${type} = ${field.list ? `[*${name}]` : name}`;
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

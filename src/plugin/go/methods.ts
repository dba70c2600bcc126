// The methods that make a message's struct an error.

import { ancestorsOf, type CatalogError, identitiesOf } from "../catalog/catalog.js";
import { indent, quote } from "../text.js";
import type { GoFile } from "./go-file.js";
import { hasGoField, needsWrapper } from "./names.js";

/** What the methods call: the runtime package, or the file's own copy of the support code. */
export interface GoBackend {
  readonly file: GoFile;
  /** Starts the names of the file's helpers, since its package may have several such files. */
  readonly prefix: string;
  /** The bodies of Error and GRPCStatus, given an expression for the message's struct. */
  text(error: CatalogError, fields: string): string[];
  status(error: CatalogError, fields: string): string[];
  /** Expressions that fill an empty struct, from a map of strings and from a child's struct. */
  read(empty: string, metadata: string): string;
  inherit(empty: string, child: string): string;
}

/** The expression for the message's struct, in a method of the error. */
export function goFieldsOf({ desc }: CatalogError): string {
  return needsWrapper(desc) ? "e.Fields" : "e";
}

export function goFunction(comment: string, signature: string, body: readonly string[]): string[] {
  return [...(comment ? [`// ${comment}`] : []), `func ${signature} {`, ...indent(body, "\t"), "}"];
}

export function errorMethods(error: CatalogError, go: GoBackend): string[][] {
  const [type, messageType] = [go.file.errorType(error), go.file.messageType(error)];
  const wrapped = type !== messageType;
  const fields = goFieldsOf(error);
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
    goFunction(
      "Error returns the text that callers read.",
      `(e *${type}) Error() string`,
      go.text(error, fields),
    ),
    goFunction(
      "GRPCStatus returns what a gRPC server sends for e, also if e is wrapped.",
      `(e *${type}) GRPCStatus() *status.Status`,
      go.status(error, fields),
    ),
    ...(wrapped || !hasGoField(error.desc, "Is", "As")
      ? matching(error, `e *${type}`, fields, go)
      : matcher(error, go)),
    goFunction(
      `ErrwireDecode returns the ${type} that info describes, or nil if it describes another error.`,
      `(*${messageType}) ErrwireDecode(info *errdetails.ErrorInfo) error`,
      [
        "switch [2]string{info.GetDomain(), info.GetReason()} {",
        `case ${identities.join(", ")}:`,
        `\treturn ${newError(error, go.file, (empty) => go.read(empty, "info.GetMetadata()"))}`,
        "}",
        "return nil",
      ],
    ),
  ];
}

/** An expression for the error, whose struct `fill` fills. */
function newError(error: CatalogError, file: GoFile, fill: (empty: string) => string): string {
  const [type, messageType] = [file.errorType(error), file.messageType(error)];
  const message = fill(`&${messageType}{}`);
  return type === messageType ? message : `&${type}{Fields: ${message}}`;
}

/** The methods that errors.Is and errors.As call. */
function matching(error: CatalogError, receiver: string, fields: string, go: GoBackend): string[][] {
  const ancestors = ancestorsOf(error);
  const types = [error, ...ancestors].map((each) => `*${go.file.errorType(each)}`);
  const is = goFunction(
    `Is reports whether target is a ${types.join(" or a ")}, whatever its fields.`,
    `(${receiver}) Is(target error) bool`,
    ["switch target.(type) {", `case ${types.join(", ")}:`, "\treturn true", "}", "return false"],
  );
  const as = goFunction(
    "As gives the error as one of its ancestors, with the fields that the two share.",
    `(${receiver}) As(target any) bool`,
    [
      "switch target := target.(type) {",
      ...ancestors.flatMap((ancestor) => [
        `case **${go.file.errorType(ancestor)}:`,
        `\t*target = ${newError(ancestor, go.file, (empty) => go.inherit(empty, fields))}`,
        "\treturn true",
      ]),
      "}",
      "return false",
    ],
  );
  return ancestors.length > 0 ? [is, as] : [is];
}

/** For a message with a field called Is or As: the methods are on a value that it unwraps to. */
function matcher(error: CatalogError, go: GoBackend): string[][] {
  const type = go.file.errorType(error);
  const name = `${go.prefix}MatcherOf${type}`;
  return [
    goFunction(
      "Unwrap returns what answers errors.Is and errors.As, since a field has the name of their method.",
      `(e *${type}) Unwrap() error`,
      [`return ${name}{e}`],
    ),
    [`type ${name} struct{ error *${type} }`],
    goFunction("", `(m ${name}) Error() string`, ["return m.error.Error()"]),
    ...matching(error, `m ${name}`, "m.error", go),
  ];
}

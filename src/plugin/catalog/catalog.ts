// A checked catalog, as the targets see it.

import { posix } from "node:path";
import type { DescEnum, DescField, DescFile, DescMessage, DescMethod, DescService } from "@bufbuild/protobuf";
import type { Code } from "../../model/code.js";
import type { Identity } from "../../model/declaration.js";

export interface Catalog {
  /** The request's files that declare or throw errors, imported ones included, by name. */
  readonly files: readonly CatalogFile[];
  readonly byFile: ReadonlyMap<DescFile, CatalogFile>;
}

export interface CatalogFile {
  readonly desc: DescFile;
  /** In the order of the source, but each after its parent. */
  readonly errors: readonly CatalogError[];
  /** The services in which some method throws. */
  readonly services: readonly CatalogService[];
}

export interface CatalogService {
  readonly desc: DescService;
  /** In `throws`, a child comes before its ancestors, which would match it too. */
  readonly methods: readonly { readonly desc: DescMethod; readonly throws: readonly CatalogError[] }[];
}

/** `code`, `httpStatus`, `retryAfterMs` and `userMessage` are as declared. `sentBy` adds what is inherited. */
export interface CatalogError extends Identity {
  readonly desc: DescMessage;
  readonly aliases: readonly Identity[];
  readonly code: Code | undefined;
  readonly httpStatus: number | undefined;
  readonly retryAfterMs: number | undefined;
  readonly userMessage: Template | undefined;
  readonly fields: readonly ErrorField[];
  readonly message: Template;
  parent: CatalogError | undefined;
}

/** Pieces of text, and the fields between them. */
export type Template = readonly (string | ErrorField)[];

export type FieldKind = "string" | "bool" | "int32" | "int64" | "float" | "bytes" | "enum" | "timestamp";

export interface ErrorField {
  readonly desc: DescField;
  readonly kind: FieldKind;
  readonly enum: DescEnum | undefined;
  readonly list: boolean;
  /** It may be without a value. Any other field has `fallback` when it is not set. */
  readonly optional: boolean;
  /** The default of a field that is no list: an enum's is a name, and a Timestamp has none. */
  readonly fallback: string | boolean | number | bigint | Uint8Array | undefined;
}

export interface GeneratedFile {
  readonly name: string;
  readonly content: string;
}

/** Nearest first. */
export function ancestorsOf(error: CatalogError): CatalogError[] {
  const ancestors: CatalogError[] = [];
  for (let { parent } = error; parent; parent = parent.parent) ancestors.push(parent);
  return ancestors;
}

/** The field of the nearest ancestor that has such a field. */
export function inheritedField(
  error: CatalogError,
  isWanted: (field: ErrorField) => boolean,
): ErrorField | undefined {
  for (let { parent } = error; parent; parent = parent.parent) {
    const field = parent.fields.find(isWanted);
    if (field) return field;
  }
  return undefined;
}

export function identitiesOf({ domain, reason, aliases }: CatalogError): Identity[] {
  return [{ domain, reason }, ...aliases];
}

/** Each ancestor of one of the errors, and those of them that are below it, in their order. */
export function byAncestor(errors: readonly CatalogError[]): Map<CatalogError, CatalogError[]> {
  const descendants = new Map<CatalogError, CatalogError[]>();
  for (const error of errors) {
    for (const ancestor of ancestorsOf(error)) {
      const known = descendants.get(ancestor);
      if (known) known.push(error);
      else descendants.set(ancestor, [error]);
    }
  }
  return descendants;
}

const descendantsIn = new WeakMap<Catalog, ReadonlyMap<CatalogError, readonly CatalogError[]>>();

/**
 * The error's descendants in the other files of its folder. buf shows a plugin one folder at a time, so
 * a wider search would make the output depend on who runs the plugin.
 */
export function descendantsBeside(error: CatalogError, catalog: Catalog): CatalogError[] {
  const descendants = descendantsIn.get(catalog) ?? byAncestor(catalog.files.flatMap(({ errors }) => errors));
  descendantsIn.set(catalog, descendants);
  const { file } = error.desc;
  const folder = posix.dirname(file.name);
  return (descendants.get(error) ?? []).filter(
    ({ desc }) => desc.file !== file && posix.dirname(desc.file.name) === folder,
  );
}

/** The file's messages and enums at any depth, in the order of the source. */
export function typesIn(scope: DescFile | DescMessage): (DescMessage | DescEnum)[] {
  const [messages, enums] =
    scope.kind === "file" ? [scope.messages, scope.enums] : [scope.nestedMessages, scope.nestedEnums];
  return [...enums, ...messages.flatMap((message) => [message, ...typesIn(message)])];
}

/** The enums that the fields of the file's errors have. */
export function enumsOf({ errors }: CatalogFile): DescEnum[] {
  return [...new Set(errors.flatMap(({ fields }) => fields).flatMap((field) => field.enum ?? []))];
}

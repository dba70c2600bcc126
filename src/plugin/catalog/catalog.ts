// A checked catalog, as the targets see it.

import { posix } from "node:path";
import type { DescEnum, DescField, DescFile, DescMessage, DescMethod, DescService } from "@bufbuild/protobuf";
import type { Code } from "../../model/code.js";
import type { Identity } from "../../model/declaration.js";

export interface Catalog {
  /** The request's files that declare or throw errors, imported ones included, by name. */
  readonly files: readonly CatalogFile[];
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

/** `code`, `httpStatus` and `userMessage` are as declared, not inherited. */
export interface CatalogError extends Identity {
  readonly desc: DescMessage;
  readonly aliases: readonly Identity[];
  readonly code: Code | undefined;
  readonly httpStatus: number | undefined;
  readonly userMessage: string | undefined;
  readonly fields: readonly ErrorField[];
  /** Pieces of text, and the fields between them. */
  readonly message: readonly (string | ErrorField)[];
  parent: CatalogError | undefined;
}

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
export function ancestorsOf({ parent }: CatalogError): CatalogError[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function identitiesOf({ domain, reason, aliases }: CatalogError): Identity[] {
  return [{ domain, reason }, ...aliases];
}

/**
 * The error's descendants in the other files of its folder. buf shows a plugin one folder at a time, so
 * a wider search would make the output depend on who runs the plugin.
 */
export function descendantsBeside(error: CatalogError, catalog: Catalog): CatalogError[] {
  const { file } = error.desc;
  return catalog.files
    .filter(({ desc }) => desc !== file && posix.dirname(desc.name) === posix.dirname(file.name))
    .flatMap(({ errors }) => errors)
    .filter((other) => ancestorsOf(other).includes(error));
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

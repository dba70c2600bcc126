// Where a declaration stands in its .proto file, and its comments. descriptor.proto explains the paths.

import type {
  DescEnum,
  DescEnumValue,
  DescField,
  DescFile,
  DescMessage,
  DescMethod,
  DescService,
} from "@bufbuild/protobuf";
import type { SourceCodeInfo_Location } from "@bufbuild/protobuf/wkt";

export type Declared = DescMessage | DescField | DescEnum | DescEnumValue | DescService | DescMethod;

export function fileOf(desc: Declared): DescFile {
  return "file" in desc ? desc.file : desc.parent.file;
}

/** ":line:column" of the option, or else of the declaration. Empty for input without source info. */
export function positionOf(desc: Declared, option: readonly number[] = []): string {
  const [line, column] = locationAt(fileOf(desc), sourcePathOf(desc, option))?.span ?? [];
  return line === undefined || column === undefined ? "" : `:${line + 1}:${column + 1}`;
}

/** The path of the option, as far as the file has a position for it, or else that of the declaration. */
export function sourcePathOf(desc: Declared, option: readonly number[] = []): number[] {
  const own = pathOf(desc);
  const path = option.length > 0 ? [...own, desc.kind === "rpc" ? 4 : 7, ...option] : own;
  // Compilers differ in how far into an option they record positions.
  for (let length = path.length; length > own.length; length--) {
    if (locationAt(fileOf(desc), path.slice(0, length))) return path.slice(0, length);
  }
  return own;
}

/** The lines of the comment before the declaration, or else of the one after it. */
export function commentOf(desc: Declared): string[] {
  const location = locationAt(fileOf(desc), pathOf(desc));
  const text = (location?.leadingComments || location?.trailingComments || "")
    .replace(/^\*(?=\s)/, "")
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replaceAll("\t", "  ")
    // Control characters, and those that reorder or hide text, are refused by compilers and linters.
    .replace(/(?![\n\u200c\u200d])[\p{Cc}\p{Cf}]/gu, "")
    .replace(/^ ?buf:lint:ignore .*\n?/gm, "")
    .trim();
  return text === "" ? [] : text.split("\n").map((line) => line.replace(/^ /, "").trimEnd());
}

const locations = new WeakMap<DescFile, Map<string, SourceCodeInfo_Location>>();

export function locationAt(file: DescFile, path: readonly number[]): SourceCodeInfo_Location | undefined {
  let byPath = locations.get(file);
  if (!byPath) {
    byPath = new Map(file.proto.sourceCodeInfo?.location.map((location) => [location.path.join(), location]));
    locations.set(file, byPath);
  }
  return byPath.get(path.join());
}

function pathOf(desc: Declared): number[] {
  switch (desc.kind) {
    case "message":
      return desc.parent
        ? [...pathOf(desc.parent), 3, indexAmong(desc.parent.proto.nestedType, desc.proto)]
        : [4, indexAmong(desc.file.proto.messageType, desc.proto)];
    case "enum":
      return desc.parent
        ? [...pathOf(desc.parent), 4, indexAmong(desc.parent.proto.enumType, desc.proto)]
        : [5, indexAmong(desc.file.proto.enumType, desc.proto)];
    case "service":
      return [6, indexAmong(desc.file.proto.service, desc.proto)];
    case "field":
      return [...pathOf(desc.parent), 2, indexAmong(desc.parent.proto.field, desc.proto)];
    case "enum_value":
      return [...pathOf(desc.parent), 2, indexAmong(desc.parent.proto.value, desc.proto)];
    case "rpc":
      return [...pathOf(desc.parent), 2, indexAmong(desc.parent.proto.method, desc.proto)];
  }
}

const indexes = new WeakMap<object, number>();

/** As `indexOf`, with one pass over the siblings for all of them. */
function indexAmong<T extends object>(siblings: readonly T[], proto: T): number {
  if (!indexes.has(proto)) for (const [i, sibling] of siblings.entries()) indexes.set(sibling, i);
  return indexes.get(proto) ?? -1;
}

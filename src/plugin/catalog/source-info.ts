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
  const own = pathOf(desc);
  const path = option.length > 0 ? [...own, desc.kind === "rpc" ? 4 : 7, ...option] : own;
  // Compilers differ in how far into an option they record positions.
  for (let length = path.length; length >= own.length; length--) {
    const [line, column] = locationAt(fileOf(desc), path.slice(0, length))?.span ?? [];
    if (line !== undefined && column !== undefined) return `:${line + 1}:${column + 1}`;
  }
  return "";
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

function locationAt(file: DescFile, path: readonly number[]): SourceCodeInfo_Location | undefined {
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
        ? [...pathOf(desc.parent), 3, desc.parent.proto.nestedType.indexOf(desc.proto)]
        : [4, desc.file.proto.messageType.indexOf(desc.proto)];
    case "enum":
      return desc.parent
        ? [...pathOf(desc.parent), 4, desc.parent.proto.enumType.indexOf(desc.proto)]
        : [5, desc.file.proto.enumType.indexOf(desc.proto)];
    case "service":
      return [6, desc.file.proto.service.indexOf(desc.proto)];
    case "field":
      return [...pathOf(desc.parent), 2, desc.parent.proto.field.indexOf(desc.proto)];
    case "enum_value":
      return [...pathOf(desc.parent), 2, desc.parent.proto.value.indexOf(desc.proto)];
    case "rpc":
      return [...pathOf(desc.parent), 2, desc.parent.proto.method.indexOf(desc.proto)];
  }
}

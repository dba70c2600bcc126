import { type DescField, ScalarType } from "@bufbuild/protobuf";
import { scalarZeroValue } from "@bufbuild/protobuf/reflect";
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";
import type { ErrorField, FieldKind } from "./catalog.js";
import type { Problems } from "./problems.js";

const KINDS: Record<ScalarType, FieldKind> = {
  [ScalarType.STRING]: "string",
  [ScalarType.BOOL]: "bool",
  [ScalarType.BYTES]: "bytes",
  [ScalarType.FLOAT]: "float",
  [ScalarType.DOUBLE]: "float",
  [ScalarType.INT32]: "int32",
  [ScalarType.UINT32]: "int32",
  [ScalarType.SINT32]: "int32",
  [ScalarType.FIXED32]: "int32",
  [ScalarType.SFIXED32]: "int32",
  [ScalarType.INT64]: "int64",
  [ScalarType.UINT64]: "int64",
  [ScalarType.SINT64]: "int64",
  [ScalarType.FIXED64]: "int64",
  [ScalarType.SFIXED64]: "int64",
};

/** `undefined`, and a problem, for a field that cannot travel. */
export function readField(desc: DescField, problems: Problems): ErrorField | undefined {
  const obstacle = obstacleOf(desc);
  if (obstacle) {
    problems.add(
      desc,
      `${obstacle} cannot travel in an ErrorInfo; use a scalar, an enum or a Timestamp, which may be ` +
        "optional or repeated, or send the value as one of the error's details",
    );
    return undefined;
  }
  const twin = desc.parent.fields.find(({ jsonName }) => jsonName === desc.jsonName);
  if (twin !== desc) {
    problems.add(desc, `its JSON name is also that of ${twin?.name}; give one of them another json_name`);
  }
  if (desc.jsonName === "__proto__") {
    problems.add(desc, 'JavaScript peers lose the key "__proto__"; give the field another json_name');
  }

  const declared =
    desc.fieldKind === "scalar" || desc.fieldKind === "enum" ? desc.getDefaultValue() : undefined;
  const list = desc.fieldKind === "list";
  const explicit = !list && desc.presence === FeatureSet_FieldPresence.EXPLICIT;
  const common = { desc, list, enum: desc.enum, optional: explicit && declared === undefined };
  if (desc.enum) {
    const value = desc.enum.values.find(({ number }) => declared === undefined || number === declared);
    return { ...common, kind: "enum", fallback: value?.name };
  }
  if (desc.scalar === undefined)
    return { ...common, kind: "timestamp", optional: !list, fallback: undefined };
  return { ...common, kind: KINDS[desc.scalar], fallback: declared ?? scalarZeroValue(desc.scalar, false) };
}

function obstacleOf(desc: DescField): string | undefined {
  if (desc.fieldKind === "map") return "a map";
  if (desc.oneof) return "a member of a oneof";
  const type = desc.message?.typeName;
  return type === undefined || type === "google.protobuf.Timestamp" ? undefined : `the message ${type}`;
}

/** The field's type without what only the binary format tells apart: "repeated int32" for a list of sint32. */
export function travellingTypeOf(desc: DescField): string {
  if (desc.fieldKind === "map") return "map";
  const scalar = desc.scalar === undefined ? undefined : ScalarType[desc.scalar].toLowerCase();
  const item = scalar?.replace(/^s(int|fixed)/, "int").replace("fixed", "uint") ?? desc.message?.typeName;
  return `${desc.fieldKind === "list" ? "repeated " : ""}${item ?? "enum"}`;
}

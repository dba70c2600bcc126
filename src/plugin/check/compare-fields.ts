// A field travels as a string under its JSON name. Its own name and its number only tell which field it was.

import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { type CatalogError, inheritedField } from "../catalog/catalog.js";
import { shortNameOf } from "../catalog/problems.js";
import { travellingTypeOf } from "../catalog/read-field.js";
import type { Finding } from "./rules.js";

/** The unsafe changes to the fields of one error. */
export function compareFields(was: CatalogError, now: CatalogError): Finding[] {
  const [before, after] = [byJsonName(was.desc), byJsonName(now.desc)];
  const added = now.desc.fields.filter(({ jsonName }) => !before.has(jsonName));
  return [
    ...was.desc.fields.flatMap((field) => {
      const holder = after.get(field.jsonName);
      if (holder?.name === field.name || holder?.number === field.number) return typeChanges(field, holder);
      const moved = findMoved(field, now.desc, added);
      if (moved) return changedJsonName(field, moved);
      return holder ? takenOver(field, holder) : reusedAcrossParents(field, fieldAbove(now, field));
    }),
    ...added.flatMap((field) => [
      ...reusedReservedName(field, was.desc),
      ...reusedAcrossParents(fieldAbove(was, field), field),
    ]),
  ];
}

function byJsonName({ fields }: DescMessage): Map<string, DescField> {
  return new Map(fields.map((field) => [field.jsonName, field]));
}

/** The same field under another JSON name: it has kept its name, or else its number and its type. */
function findMoved(
  was: DescField,
  { fields }: DescMessage,
  added: readonly DescField[],
): DescField | undefined {
  return (
    fields.find(({ name }) => name === was.name) ??
    added.find((field) => field.number === was.number && haveOneType(field, was))
  );
}

function changedJsonName(was: DescField, desc: DescField): Finding {
  const [from, to] = [was, desc].map(({ jsonName }) => JSON.stringify(jsonName));
  const text = `its JSON name changed from ${from} to ${to}, so peers will not find it; keep [json_name = ${from}]`;
  return { rule: "ERRWIRE_FIELD_SAME_JSON_NAME", desc, was, text };
}

function typeChanges(was: DescField, desc: DescField): Finding[] {
  const kept = new Set(desc.enum?.values.map(({ name }) => name));
  const lost = was.enum?.values.map(({ name }) => name).filter((name) => !kept.has(name)) ?? [];
  const isOtherEnum = lost.length > 0 && was.enum?.typeName !== desc.enum?.typeName;
  if (!haveOneType(was, desc) || isOtherEnum) {
    const text =
      `its type changed from ${writtenType(was)} to ${writtenType(desc)}, and what a peer cannot read becomes ` +
      "the default; keep the type, and add a new field for the other";
    return [{ rule: "ERRWIRE_FIELD_SAME_TYPE", desc, was, text }];
  }
  if (lost.length === 0) return [];
  const text =
    `its enum ${desc.enum?.name} lost ${lost.join(", ")}, and values travel by name; ` +
    "keep the old names, and add new values beside them";
  return [{ rule: "ERRWIRE_ENUM_VALUE_NO_DELETE", desc, was, text }];
}

/** With another name and number, it is still the old field if nothing says that that one was removed. */
function takenOver(was: DescField, desc: DescField): Finding[] {
  const { reservedName, reservedRange } = desc.parent.proto;
  const isRemoved =
    reservedName.includes(was.name) ||
    reservedRange.some(({ start, end }) => was.number >= start && was.number < end);
  return isRemoved || !haveOneType(was, desc) ? [reuse(desc, shortNameOf(was), was)] : typeChanges(was, desc);
}

/** A reserved name is all that remains of a field that was removed before the earlier version. */
function reusedReservedName(desc: DescField, earlier: DescMessage): Finding[] {
  const name = [...earlier.proto.reservedName, ...desc.parent.proto.reservedName].find(
    (reserved) => reserved.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase()) === desc.jsonName,
  );
  return name === undefined ? [] : [reuse(desc, `the reserved ${name}`, earlier)];
}

/** An ancestor reads its fields from the child's metadata, so the two share their JSON names. */
function reusedAcrossParents(was: DescField | undefined, desc: DescField | undefined): Finding[] {
  return was && desc && !haveOneType(was, desc) ? [reuse(desc, shortNameOf(was), was)] : [];
}

function fieldAbove(error: CatalogError, { jsonName }: DescField): DescField | undefined {
  return inheritedField(error, ({ desc }) => desc.jsonName === jsonName)?.desc;
}

function reuse(desc: DescField, formerOwner: string, was: DescField | DescMessage): Finding {
  const text =
    `its JSON name ${JSON.stringify(desc.jsonName)} was that of ${formerOwner}, as which older peers read it; ` +
    "give it another name or json_name";
  return { rule: "ERRWIRE_FIELD_NO_REUSE", desc, was, text };
}

function haveOneType(a: DescField, b: DescField): boolean {
  return travellingTypeOf(a) === travellingTypeOf(b);
}

function writtenType(field: DescField): string {
  if (field.fieldKind === "map") return "a map";
  const scalar = field.scalar === undefined ? undefined : ScalarType[field.scalar].toLowerCase();
  return `${field.fieldKind === "list" ? "repeated " : ""}${scalar ?? (field.enum ?? field.message)?.typeName}`;
}

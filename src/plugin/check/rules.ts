// The rules by their names, which users write in buf.yaml.

import type { DescFile } from "@bufbuild/protobuf";
import type { Declared } from "../catalog/source-info.js";

/** All the rules, for a buf.yaml that lists what it uses. */
export const RULE_CATEGORY = {
  id: "ERRWIRE",
  purpose: "Checks the errors that are declared with errwire's options.",
} as const;

export const LINT_RULES = {
  ERRWIRE_CATALOG_VALID: "Checks that protoc-gen-errwire accepts the errors.",
} as const;

export const BREAKING_RULES = {
  ERRWIRE_ERROR_NO_DELETE: "Checks that no error is removed, or renamed without its reason.",
  ERRWIRE_SAME_IDENTITY: "Checks that an error's reason and domain change only by way of aliases.",
  ERRWIRE_ALIAS_NO_DELETE: "Checks that an error keeps its aliases.",
  ERRWIRE_SAME_CODE: "Checks that an error keeps its code, whether its own or inherited.",
  ERRWIRE_SAME_HTTP_STATUS: "Checks that an error keeps its HTTP status, whether its own or inherited.",
  ERRWIRE_SAME_PARENT: "Checks that an error keeps its parent, or stays without one.",
  ERRWIRE_FIELD_SAME_JSON_NAME: "Checks that an error's fields keep their JSON names.",
  ERRWIRE_FIELD_NO_REUSE: "Checks that the JSON name of a removed field is not used for something else.",
  ERRWIRE_FIELD_SAME_TYPE: "Checks that an error's fields keep their types.",
  ERRWIRE_ENUM_VALUE_NO_DELETE: "Checks that the enum of an error's field keeps the names of its values.",
  ERRWIRE_THROWS_NO_DELETE: "Checks that a method still lists the errors that it listed.",
} as const;

/** What a rule has found. */
export interface Finding {
  readonly rule: keyof typeof LINT_RULES | keyof typeof BREAKING_RULES;
  /** Where to mend it. Absent if the file is gone. */
  readonly desc: Declared | DescFile | undefined;
  /** A path below the options of `desc`. */
  readonly option?: readonly number[] | undefined;
  /** The declaration in the earlier version. */
  readonly was?: Declared;
  /** What is wrong, and how to mend it. */
  readonly text: string;
}

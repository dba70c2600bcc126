// The protocol between buf and a check plugin.

import { create, type DescMessage, fromBinary, type MessageInitShape, toBinary } from "@bufbuild/protobuf";
import { anyPack } from "@bufbuild/protobuf/wkt";
import {
  CheckRequestSchema,
  CheckResponseSchema,
  ListCategoriesResponseSchema,
  ListRulesResponseSchema,
  RequestSchema,
  ResponseSchema,
  RuleType,
  SpecSchema,
} from "../../../gen/buf/plugin/check/v1/check_pb.js";
import { attempt } from "../../base/safe.js";
import { BREAKING_RULES, LINT_RULES, RULE_CATEGORY } from "./rules.js";

const PROCEDURES = [
  { path: "/buf.plugin.check.v1.CheckService/Check", args: ["check"] },
  { path: "/buf.plugin.check.v1.CheckService/ListRules", args: ["list-rules"] },
  { path: "/buf.plugin.check.v1.CheckService/ListCategories", args: ["list-categories"] },
];

/** What to write to the output, or `undefined` if the arguments or the input are not buf's. */
export async function answerBuf(
  args: readonly string[],
  readInput: () => Promise<Uint8Array>,
): Promise<Uint8Array | undefined> {
  switch (args.join(" ").replace(/ --format[ =]binary$/, "")) {
    case "--spec":
      return toBinary(SpecSchema, create(SpecSchema, { procedures: PROCEDURES }));
    case "list-categories":
      return respond(ListCategoriesResponseSchema, { categories: [RULE_CATEGORY] });
    case "list-rules":
      return listRules();
    case "check":
      return check(await readInput());
    default:
      return undefined;
  }
}

function listRules(): Uint8Array {
  const tables = [
    [RuleType.LINT, LINT_RULES],
    [RuleType.BREAKING, BREAKING_RULES],
  ] as const;
  const rules = tables.flatMap(([type, table]) =>
    Object.entries(table).map(([id, purpose]) => ({
      id,
      purpose,
      type,
      default: true,
      categoryIds: [RULE_CATEGORY.id],
    })),
  );
  return respond(ListRulesResponseSchema, { rules });
}

async function check(input: Uint8Array): Promise<Uint8Array | undefined> {
  // buf starts the plugin six times for its lists alone, and those need no catalog.
  const { annotationsFor } = await import("./annotations-for.js");
  const request = attempt(() => {
    const { value } = fromBinary(RequestSchema, input);
    return value && fromBinary(CheckRequestSchema, value.value);
  });
  return request && respond(CheckResponseSchema, { annotations: annotationsFor(request) });
}

function respond<Schema extends DescMessage>(schema: Schema, init: MessageInitShape<Schema>): Uint8Array {
  return toBinary(ResponseSchema, create(ResponseSchema, { value: anyPack(schema, create(schema, init)) }));
}

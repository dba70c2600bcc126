import * as codec from "../../gen/codec.js";
import { attempt, invoke, isObject, NONE, read } from "../base/safe.js";
import type { UnpackedDetail } from "../model/detail.js";
import { isHttpException } from "./nestjs.js";

/** The path in one of class-validator's own messages, or before one of Standard Schema's. */
const FIELD_IN_MESSAGE =
  /^(\S*?)(?:each value in |nested property |property )*([^\s:]+)(?:: | must | should | is not )/;

/** No path is longer. This bounds the search for one. */
const MAX_FIELD = 256;

/** A BadRequest, if the value is a validation pipe's exception. */
export function violationsIn(value: unknown): UnpackedDetail | undefined {
  const messages = isHttpException(value) && read(invoke(value, "getResponse"), "message");
  const fieldViolations = isObject(messages) ? attempt(() => fieldViolationsIn(messages)) : undefined;
  if (!fieldViolations?.length) return undefined;
  return { typeName: codec.BadRequestWriter.typeName, value: { fieldViolations } };
}

/** The messages are a list, or with `errorFormat: "grouped"` a list for each path. */
function fieldViolationsIn(messages: object): codec.FieldViolation[] {
  const groups: [string | undefined, unknown][] = Array.isArray(messages)
    ? [[undefined, messages]]
    : Object.entries(messages);
  return groups.flatMap(([path, list]) =>
    (Array.isArray(list) ? list : NONE)
      .filter((message) => typeof message === "string")
      .map((description) => ({
        field: (path ?? pathIn(description)).replace(/\.(\d+)(?=\.|$)/g, "[$1]"),
        description,
        reason: "",
        localizedMessage: undefined,
      })),
  );
}

function pathIn(message: string): string {
  const [, parents = "", property = ""] = FIELD_IN_MESSAGE.exec(message.slice(0, MAX_FIELD)) ?? [];
  return parents + property;
}

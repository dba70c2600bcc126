import * as codec from "../../../gen/codec.js";
import { visit } from "../../ask/visit.js";
import { attempt, invoke, isObject, NONE, read } from "../../base/safe.js";
import { isHttpException } from "../../foreign/nestjs.js";
import { pack, serialize } from "../../wire/protobuf.js";

/** The path in one of class-validator's own messages, or before one of Standard Schema's. */
const FIELD_IN_MESSAGE =
  /^(\S*?)(?:each value in |nested property |property )*([^\s:]+)(?:: | must | should | is not )/;

/** No path is longer. This bounds the search for one. */
const MAX_FIELD = 256;

/** An encoded Status with a BadRequest, if the error holds a validation pipe's exception. */
export function violationsStatus(err: unknown): Uint8Array | undefined {
  // A 5xx has no public text.
  const exception = visit(err, (link, value) =>
    link.publicText && isHttpException(value) ? value : undefined,
  );
  const messages = read(invoke(exception, "getResponse"), "message");
  const fieldViolations = isObject(messages) ? attempt(() => violationsIn(messages)) : undefined;
  if (!fieldViolations?.length) return undefined;
  const details = [pack(codec.BadRequestWriter, { fieldViolations })];
  return serialize(codec.StatusWriter, { code: 0, message: "", details });
}

/** The messages are a list, or with `errorFormat: "grouped"` a list for each path. */
function violationsIn(messages: object): codec.FieldViolation[] {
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

import * as codec from "../../gen/codec.js";
import { attempt, boundedList, invoke, isObject, NONE, read } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import type { UnpackedDetail } from "../model/detail.js";
import { codeIn, httpStatusFor, httpText, isErrorStatus } from "../model/http-status.js";
import type { ForeignStatus } from "./foreign-status.js";
import { grpcJsStatus } from "./grpc-js.js";
import { isError } from "./javascript.js";
import { statusInProblem } from "./json-status.js";
import { statusInData } from "./status-data.js";

/** All that tells the RpcException for a guard that refused from any other. */
const REFUSED = "Forbidden resource";

/** The path in one of class-validator's own messages, or before one of Standard Schema's. */
const FIELD_IN_MESSAGE =
  /^(\S*?)(?:each value in |nested property |property )*([^\s:]+)(?:: | must | should | is not )/;

/** No path is longer. This bounds the search for one. */
const MAX_FIELD = 256;

/** An RpcException, a GrpcException or an HttpException. */
export function nestStatus(value: object): ForeignStatus | undefined {
  if (isRpcException(value)) return rpcStatus(invoke(value, "getError"));
  return isHttpException(value) ? httpStatus(value) : undefined;
}

/** What an RpcException or a GrpcException holds. `undefined` for any other value. */
export function insideRpcException(value: unknown): unknown {
  return isRpcException(value) ? invoke(value, "getError") : undefined;
}

/** The Error that an exception has in place of a status, a response or a message. */
export function errorHeldBy(exception: unknown): object | undefined {
  const held = isHttpException(exception) ? invoke(exception, "getResponse") : insideRpcException(exception);
  return held === undefined ? undefined : ([held, read(held, "message")].find(isError) as object | undefined);
}

/** The code that GrpcExceptionFilter finds in what an RpcException holds. */
export function codeInside(held: unknown): Code | undefined {
  return [read(held, "code"), read(held, "status")].find(isErrorCode);
}

export function isHttpException(value: unknown): boolean {
  return hasMethod(value, "getResponse") && hasMethod(value, "getStatus") && hasMethod(value, "initMessage");
}

function isRpcException(value: unknown): boolean {
  return hasMethod(value, "getError") && (hasMethod(value, "initMessage") || hasMethod(value, "getCode"));
}

function hasMethod(value: unknown, name: string): boolean {
  return typeof read(value, name) === "function";
}

function rpcStatus(held: unknown): ForeignStatus | undefined {
  // NestJS does not send the text of an Error inside one either.
  if (isError(held)) return undefined;
  // What a client of another transport got from `transports: "all"`.
  if (read(held, "grpcStatus") !== undefined) return statusInProblem(held);
  const code = held === REFUSED ? Code.PERMISSION_DENIED : codeInside(held);
  const { message: given = held, details, metadata } = Object(held);
  const message = Array.isArray(given) ? textsIn(given) || undefined : given;
  // grpc-js sends `details` only beside a code.
  return grpcJsStatus({ code: code ?? Code.UNKNOWN, message, details: code && details, metadata });
}

function httpStatus(exception: object): ForeignStatus | undefined {
  const status = invoke(exception, "getStatus");
  if (!isErrorStatus(status)) return undefined;
  const code = codeIn({ httpStatus: status }) ?? Code.UNKNOWN;
  const response = invoke(exception, "getResponse");
  // Not the exception's message, which without a text of its own is made from its class's name.
  const text = textsIn(isObject(response) ? read(response, "message") : response);
  return {
    code,
    httpStatus: status === httpStatusFor(code) ? undefined : status,
    message: text || httpText(status),
    privateText: status >= 500 || isAnotherError(response) || undefined,
    details: NONE,
    received: false,
  };
}

/** An Error, or the status of a call or of an item, whose message is no text of the handler's. */
function isAnotherError(response: unknown): boolean {
  if (!isObject(response)) return false;
  return isError(response) || (statusInData(response) ?? grpcJsStatus(response))?.received === true;
}

function textsIn(messages: unknown): string {
  if (typeof messages === "string") return messages;
  return boundedList(messages)
    .filter((text) => typeof text === "string")
    .join("; ");
}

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

import { httpStatusOf } from "../../ask/status-of.js";
import { isRecord } from "../../base/check.js";
import { NONE, readString } from "../../base/safe.js";
import type { ForeignStatus } from "../../foreign/foreign-status.js";
import { problemFields } from "../../foreign/json-status.js";
import { standInFor } from "../../foreign/unread-status.js";
import { Code } from "../../model/code.js";
import { codeIn, httpText, isErrorStatus } from "../../model/http-status.js";

/** What an HTTP status says, with the RFC 9457 problem of a server that knows no gRPC codes, if there is one. */
export function statusOfProblem(httpStatus: number, problem?: unknown): ForeignStatus {
  return {
    code: (isErrorStatus(httpStatus) ? codeIn({ httpStatus }) : undefined) ?? Code.UNKNOWN,
    message: readString(problem, "detail") ?? readString(problem, "title") ?? httpText(httpStatus),
    details: NONE,
    fields: isRecord(problem) ? problemFields(problem) : undefined,
    received: true,
  };
}

/** The error that a status stands for, which has this HTTP status whatever its code implies. */
export function errorWithStatus(status: ForeignStatus, httpStatus: number | undefined): Error {
  const root = standInFor(status);
  const error = root.toError();
  if (isErrorStatus(httpStatus) && httpStatusOf(error) !== httpStatus) {
    Object.assign(root.link, { code: status.code, httpStatus });
  }
  return error;
}

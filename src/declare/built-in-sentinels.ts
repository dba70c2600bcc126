import { Code } from "../model/code.js";
import { declarationOf } from "../model/declaration.js";
import { type Sentinel, sentinel } from "./sentinel.js";

export const BUILT_IN_DOMAIN = "errwire";

type CodeName = keyof typeof Code;

function byIdentity<const R extends string>(reason: R, code: CodeName, httpStatus?: number): Sentinel<R> {
  const message = reason.toLowerCase().replaceAll("_", " ");
  return sentinel({ domain: BUILT_IN_DOMAIN, reason, code: Code[code], httpStatus, message });
}

function byCode<const R extends string>(reason: R, code: CodeName): Sentinel<R> {
  const error = byIdentity(reason, code);
  const declaration = declarationOf(error);
  if (declaration) declaration.matchesCode = true;
  return error;
}

/** Matches any error with the code NOT_FOUND. */
export const ErrNotFound: Sentinel<"NOT_FOUND"> = /* @__PURE__ */ byCode("NOT_FOUND", "NOT_FOUND");
/** Matches any error with the code ALREADY_EXISTS. */
export const ErrAlreadyExists: Sentinel<"ALREADY_EXISTS"> = /* @__PURE__ */ byCode(
  "ALREADY_EXISTS",
  "ALREADY_EXISTS",
);
/** Matches any error with the code DEADLINE_EXCEEDED. */
export const ErrTimeout: Sentinel<"TIMEOUT"> = /* @__PURE__ */ byCode("TIMEOUT", "DEADLINE_EXCEEDED");
/** Matches any error with the code UNAUTHENTICATED. */
export const ErrUnauthorized: Sentinel<"UNAUTHORIZED"> = /* @__PURE__ */ byCode(
  "UNAUTHORIZED",
  "UNAUTHENTICATED",
);
/** Matches any error with the code PERMISSION_DENIED. */
export const ErrForbidden: Sentinel<"FORBIDDEN"> = /* @__PURE__ */ byCode("FORBIDDEN", "PERMISSION_DENIED");
/** Matches any error with the code UNIMPLEMENTED. */
export const ErrNotImplemented: Sentinel<"NOT_IMPLEMENTED"> = /* @__PURE__ */ byCode(
  "NOT_IMPLEMENTED",
  "UNIMPLEMENTED",
);
/** Matches any error with the code INVALID_ARGUMENT. */
export const ErrBadRequest: Sentinel<"BAD_REQUEST"> = /* @__PURE__ */ byCode(
  "BAD_REQUEST",
  "INVALID_ARGUMENT",
);
/** Matches any error with the code RESOURCE_EXHAUSTED. */
export const ErrQuotaLimitExceeded: Sentinel<"QUOTA_LIMIT_EXCEEDED"> = /* @__PURE__ */ byCode(
  "QUOTA_LIMIT_EXCEEDED",
  "RESOURCE_EXHAUSTED",
);

/** Matches by identity. Its code is NOT_FOUND. */
export const ErrUserNotFound: Sentinel<"USER_NOT_FOUND"> = /* @__PURE__ */ byIdentity(
  "USER_NOT_FOUND",
  "NOT_FOUND",
);
/** Matches by identity. Its code is INVALID_ARGUMENT. */
export const ErrNotValid: Sentinel<"NOT_VALID"> = /* @__PURE__ */ byIdentity("NOT_VALID", "INVALID_ARGUMENT");
/** Matches by identity. Its code is UNIMPLEMENTED. */
export const ErrNotSupported: Sentinel<"NOT_SUPPORTED"> = /* @__PURE__ */ byIdentity(
  "NOT_SUPPORTED",
  "UNIMPLEMENTED",
);
/** Matches by identity. Its code is UNIMPLEMENTED and its HTTP status 405. */
export const ErrMethodNotAllowed: Sentinel<"METHOD_NOT_ALLOWED"> = /* @__PURE__ */ byIdentity(
  "METHOD_NOT_ALLOWED",
  "UNIMPLEMENTED",
  405,
);
/** Matches by identity. Its code is FAILED_PRECONDITION. */
export const ErrNotProvisioned: Sentinel<"NOT_PROVISIONED"> = /* @__PURE__ */ byIdentity(
  "NOT_PROVISIONED",
  "FAILED_PRECONDITION",
);
/** Matches by identity. Its code is FAILED_PRECONDITION. */
export const ErrNotAssigned: Sentinel<"NOT_ASSIGNED"> = /* @__PURE__ */ byIdentity(
  "NOT_ASSIGNED",
  "FAILED_PRECONDITION",
);
/** Matches by identity. Its code is UNAVAILABLE. */
export const ErrNotYetAvailable: Sentinel<"NOT_YET_AVAILABLE"> = /* @__PURE__ */ byIdentity(
  "NOT_YET_AVAILABLE",
  "UNAVAILABLE",
);

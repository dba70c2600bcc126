import { Code } from "../model/code.js";
import { BUILT_IN_DOMAIN, declarationOf } from "../model/declaration.js";
import { type Sentinel, sentinel } from "./sentinel.js";

type CodeName = keyof typeof Code;

/* @__NO_SIDE_EFFECTS__ */
function byIdentity<const R extends string>(reason: R, code: CodeName, httpStatus?: number): Sentinel<R> {
  const message = reason.toLowerCase().replaceAll("_", " ");
  return sentinel({ domain: BUILT_IN_DOMAIN, reason, code: Code[code], httpStatus, message });
}

/* @__NO_SIDE_EFFECTS__ */
function byCode<const R extends string>(reason: R, code: CodeName): Sentinel<R> {
  const error = byIdentity(reason, code);
  const declaration = declarationOf(error);
  if (declaration) declaration.matchesCode = true;
  return error;
}

/** Matches any error with the code NOT_FOUND. */
export const ErrNotFound: Sentinel<"NOT_FOUND"> = byCode("NOT_FOUND", "NOT_FOUND");
/** Matches any error with the code ALREADY_EXISTS. */
export const ErrAlreadyExists: Sentinel<"ALREADY_EXISTS"> = byCode("ALREADY_EXISTS", "ALREADY_EXISTS");
/** Matches any error with the code DEADLINE_EXCEEDED. */
export const ErrTimeout: Sentinel<"TIMEOUT"> = byCode("TIMEOUT", "DEADLINE_EXCEEDED");
/** Matches any error with the code UNAUTHENTICATED. */
export const ErrUnauthorized: Sentinel<"UNAUTHORIZED"> = byCode("UNAUTHORIZED", "UNAUTHENTICATED");
/** Matches any error with the code PERMISSION_DENIED. */
export const ErrForbidden: Sentinel<"FORBIDDEN"> = byCode("FORBIDDEN", "PERMISSION_DENIED");
/** Matches any error with the code UNIMPLEMENTED. */
export const ErrNotImplemented: Sentinel<"NOT_IMPLEMENTED"> = byCode("NOT_IMPLEMENTED", "UNIMPLEMENTED");
/** Matches any error with the code INVALID_ARGUMENT. */
export const ErrBadRequest: Sentinel<"BAD_REQUEST"> = byCode("BAD_REQUEST", "INVALID_ARGUMENT");
/** Matches any error with the code RESOURCE_EXHAUSTED. */
export const ErrQuotaLimitExceeded: Sentinel<"QUOTA_LIMIT_EXCEEDED"> = byCode(
  "QUOTA_LIMIT_EXCEEDED",
  "RESOURCE_EXHAUSTED",
);

/** Matches by identity. Its code is NOT_FOUND. */
export const ErrUserNotFound: Sentinel<"USER_NOT_FOUND"> = byIdentity("USER_NOT_FOUND", "NOT_FOUND");
/** Matches by identity. Its code is INVALID_ARGUMENT. */
export const ErrNotValid: Sentinel<"NOT_VALID"> = byIdentity("NOT_VALID", "INVALID_ARGUMENT");
/** Matches by identity. Its code is UNIMPLEMENTED. */
export const ErrNotSupported: Sentinel<"NOT_SUPPORTED"> = byIdentity("NOT_SUPPORTED", "UNIMPLEMENTED");
/** Matches by identity. Its code is UNIMPLEMENTED and its HTTP status 405. */
export const ErrMethodNotAllowed: Sentinel<"METHOD_NOT_ALLOWED"> = byIdentity(
  "METHOD_NOT_ALLOWED",
  "UNIMPLEMENTED",
  405,
);
/** Matches by identity. Its code is FAILED_PRECONDITION. */
export const ErrNotProvisioned: Sentinel<"NOT_PROVISIONED"> = byIdentity(
  "NOT_PROVISIONED",
  "FAILED_PRECONDITION",
);
/** Matches by identity. Its code is FAILED_PRECONDITION. */
export const ErrNotAssigned: Sentinel<"NOT_ASSIGNED"> = byIdentity("NOT_ASSIGNED", "FAILED_PRECONDITION");
/** Matches by identity. Its code is UNAVAILABLE. */
export const ErrNotYetAvailable: Sentinel<"NOT_YET_AVAILABLE"> = byIdentity(
  "NOT_YET_AVAILABLE",
  "UNAVAILABLE",
);

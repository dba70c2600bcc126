import { Code } from "../model/code.js";
import { declarationOf } from "../model/declaration.js";
import { type Sentinel, sentinel } from "./sentinel.js";

export const BUILT_IN_DOMAIN = "errwire";

function byIdentity(reason: string, code: keyof typeof Code, httpStatus?: number): Sentinel {
  const message = reason.toLowerCase().replaceAll("_", " ");
  return sentinel({ domain: BUILT_IN_DOMAIN, reason, code: Code[code], httpStatus, message });
}

function byCode(reason: string, code: keyof typeof Code): Sentinel {
  const error = byIdentity(reason, code);
  const declaration = declarationOf(error);
  if (declaration) declaration.matchesCode = true;
  return error;
}

/** Matches any error with the code NOT_FOUND. */
export const ErrNotFound: Sentinel = /* @__PURE__ */ byCode("NOT_FOUND", "NOT_FOUND");
/** Matches any error with the code ALREADY_EXISTS. */
export const ErrAlreadyExists: Sentinel = /* @__PURE__ */ byCode("ALREADY_EXISTS", "ALREADY_EXISTS");
/** Matches any error with the code DEADLINE_EXCEEDED. */
export const ErrTimeout: Sentinel = /* @__PURE__ */ byCode("TIMEOUT", "DEADLINE_EXCEEDED");
/** Matches any error with the code UNAUTHENTICATED. */
export const ErrUnauthorized: Sentinel = /* @__PURE__ */ byCode("UNAUTHORIZED", "UNAUTHENTICATED");
/** Matches any error with the code PERMISSION_DENIED. */
export const ErrForbidden: Sentinel = /* @__PURE__ */ byCode("FORBIDDEN", "PERMISSION_DENIED");
/** Matches any error with the code UNIMPLEMENTED. */
export const ErrNotImplemented: Sentinel = /* @__PURE__ */ byCode("NOT_IMPLEMENTED", "UNIMPLEMENTED");
/** Matches any error with the code INVALID_ARGUMENT. */
export const ErrBadRequest: Sentinel = /* @__PURE__ */ byCode("BAD_REQUEST", "INVALID_ARGUMENT");
/** Matches any error with the code RESOURCE_EXHAUSTED. */
export const ErrQuotaLimitExceeded: Sentinel = /* @__PURE__ */ byCode(
  "QUOTA_LIMIT_EXCEEDED",
  "RESOURCE_EXHAUSTED",
);

/** Matches by identity. Its code is NOT_FOUND. */
export const ErrUserNotFound: Sentinel = /* @__PURE__ */ byIdentity("USER_NOT_FOUND", "NOT_FOUND");
/** Matches by identity. Its code is INVALID_ARGUMENT. */
export const ErrNotValid: Sentinel = /* @__PURE__ */ byIdentity("NOT_VALID", "INVALID_ARGUMENT");
/** Matches by identity. Its code is UNIMPLEMENTED. */
export const ErrNotSupported: Sentinel = /* @__PURE__ */ byIdentity("NOT_SUPPORTED", "UNIMPLEMENTED");
/** Matches by identity. Its code is UNIMPLEMENTED and its HTTP status 405. */
export const ErrMethodNotAllowed: Sentinel = /* @__PURE__ */ byIdentity(
  "METHOD_NOT_ALLOWED",
  "UNIMPLEMENTED",
  405,
);
/** Matches by identity. Its code is FAILED_PRECONDITION. */
export const ErrNotProvisioned: Sentinel = /* @__PURE__ */ byIdentity(
  "NOT_PROVISIONED",
  "FAILED_PRECONDITION",
);
/** Matches by identity. Its code is FAILED_PRECONDITION. */
export const ErrNotAssigned: Sentinel = /* @__PURE__ */ byIdentity("NOT_ASSIGNED", "FAILED_PRECONDITION");
/** Matches by identity. Its code is UNAVAILABLE. */
export const ErrNotYetAvailable: Sentinel = /* @__PURE__ */ byIdentity("NOT_YET_AVAILABLE", "UNAVAILABLE");

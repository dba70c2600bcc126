import { findInPrototypes, invoke, isObject, read } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import type { ForeignStatus } from "./foreign-status.js";
import { grpcJsStatus } from "./grpc-js.js";

/** An RpcException or a GrpcException. */
export function nestStatus(value: object): ForeignStatus | undefined {
  if (!isRpcException(value)) return undefined;
  const inner = invoke(value, "getError");
  // NestJS does not send the text of an Error inside one either.
  if (inner instanceof Error) return undefined;
  const { code, message = inner, details, metadata } = Object(inner);
  return grpcJsStatus({ code: isErrorCode(code) ? code : Code.UNKNOWN, message, details, metadata });
}

/** What an RpcException holds. `undefined` for any other value. */
export function insideRpcException(value: unknown): unknown {
  return isRpcException(value) ? invoke(value, "getError") : undefined;
}

function isRpcException(value: unknown): boolean {
  if (!isObject(value) || typeof read(value, "getError") !== "function") return false;
  const named = (prototype: object): true | undefined =>
    /^G?[Rr]pcException$/.test(prototype.constructor.name) || undefined;
  return findInPrototypes(value, named) === true;
}

// Each framework's object for a call, as a hook gets it.

import { invoke, read, readString } from "../base/safe.js";

/** Such as "/users.v1.UsersService/GetUser" or "GET /users/42". Empty where the call does not tell. */
export function methodOf(call: unknown): string {
  if (call === undefined) return "";
  const path = invoke(call, "getPath");
  if (typeof path === "string") return path;
  const service = readString(read(call, "service"), "typeName");
  if (service !== undefined) return `/${service}/${readString(read(call, "method"), "name")}`;
  // Without the query, which can hold secrets.
  return [readString(call, "method"), readString(call, "url")?.split("?")[0]].join(" ").trim();
}

/** The request's headers, as grpc-js, nice-grpc, a Connect interceptor and a Connect handler have them. */
export function rpcHeadersOf(call: unknown): unknown {
  return read(call, "metadata") ?? read(call, "requestHeader") ?? read(call, "header");
}

// tRPC and GraphQL carry a problem inside errors of their own.

import { MAX_LINKS } from "../base/limits.js";
import { attempt, isObject, NONE, read, readString } from "../base/safe.js";
import { Code } from "../model/code.js";
import { messageOf } from "../model/message.js";
import type { ForeignStatus, Unchecked } from "./foreign-status.js";
import { bodyOf, jsonIn } from "./http-clients.js";
import { membersOf } from "./javascript.js";
import { statusInProblem } from "./json-status.js";

/** Errors without a problem that become links. Three characters of JSON can stand for one. */
const MAX_OTHERS = 1000;

/** The problem in an error of tRPC's or GraphQL's, or those in a GraphQL response or in a client's error for one. */
export function nestedProblemStatus(value: object): ForeignStatus | undefined {
  const { data, extensions, graphQLErrors, errors, response, result, bodyText }: Unchecked = value;
  // A response's `data` is what was asked for, and only an error has a message.
  const problem =
    read(extensions, "problem") ?? (data && "message" in value ? read(data, "problem") : undefined);
  if (problem !== undefined) return statusInProblem(problem);
  // A list of real Errors is a join, whose members speak for themselves.
  if (errors !== undefined && membersOf(value).length > 0) return undefined;
  // Apollo Client keeps the body of a failed response as `result` or as `bodyText`.
  const body =
    result ?? bodyText ?? (isObject(response) && !("errors" in response) ? bodyOf(response) : response);
  const list = graphQLErrors ?? errors ?? (body && read(jsonIn(body), "errors"));
  return Array.isArray(list) ? statusOfAll(list.slice(0, MAX_LINKS)) : undefined;
}

/** The errors that have a problem come first, so that they give the code. */
function statusOfAll(errors: readonly unknown[]): ForeignStatus | undefined {
  const found: ForeignStatus[] = [];
  const others: string[] = [];
  // Two bytes can stand for a link, so past this only the readable members count.
  let left = 2 * MAX_LINKS;
  for (const error of errors) {
    const problem = read(read(error, "extensions"), "problem");
    left -= readString(problem, "grpcStatus")?.length ?? 0;
    const isWhole = left >= 0 || found.length === 0;
    const status = attempt(() => statusInProblem(isWhole ? problem : { ...Object(problem), grpcStatus: "" }));
    if (status) found.push(status);
    else others.push(messageOf(error));
  }
  if (others.length > MAX_OTHERS)
    others.splice(MAX_OTHERS, Infinity, `${others.length - MAX_OTHERS} more errors`);
  const unknown = others.map((message) => ({ code: Code.UNKNOWN, message, details: NONE, received: true }));
  const [first] = found;
  return first && errors.length > 1 ? { ...first, members: [...found, ...unknown] } : first;
}

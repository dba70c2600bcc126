import { Code } from "../../model/code.js";
import { codeIn } from "../../model/http-status.js";
import { ancestorsOf, type CatalogError, type Template } from "./catalog.js";
import { inheritTemplate } from "./template.js";

/** What an error sends, after the inheritance that `defineError` does at run time. */
export interface Sent {
  readonly code: Code;
  /** Only if it was set. Otherwise the status is the one for the code. */
  readonly httpStatus: number | undefined;
  readonly retryAfterMs: number | undefined;
  /** Empty if there is none. Its fields are the error's own. */
  readonly userMessage: Template;
}

const known = new WeakMap<CatalogError, Sent>();

export function sentBy(error: CatalogError): Sent {
  const sent = known.get(error) ?? inherit([error, ...ancestorsOf(error)], error);
  known.set(error, sent);
  return sent;
}

function inherit(line: readonly CatalogError[], { fields }: CatalogError): Sent {
  // The code and the HTTP status are inherited as a pair.
  const status = line.find((error) => codeIn(error) !== undefined);
  return {
    code: codeIn(status ?? {}) ?? Code.UNKNOWN,
    httpStatus: status?.httpStatus,
    retryAfterMs: line.find(({ retryAfterMs }) => retryAfterMs !== undefined)?.retryAfterMs,
    userMessage: inheritTemplate(line.find(({ userMessage }) => userMessage)?.userMessage ?? [], fields),
  };
}

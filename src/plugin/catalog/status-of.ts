import { Code, codeName } from "../../model/code.js";
import { codeIn } from "../../model/http-status.js";
import { ancestorsOf, type CatalogError } from "./catalog.js";

/** What the error sends, after the inheritance that `defineError` does at run time. */
export function statusOf(error: CatalogError): { code: string; userMessage: string } {
  const line = [error, ...ancestorsOf(error)];
  return {
    code: codeName(line.map(codeIn).find(Boolean) ?? Code.UNKNOWN),
    userMessage: line.find(({ userMessage }) => userMessage)?.userMessage ?? "",
  };
}

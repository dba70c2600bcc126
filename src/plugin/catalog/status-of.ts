import { codeName } from "../../model/code.js";
import type { CatalogError } from "./catalog.js";
import { sentBy } from "./sent-by.js";

/** The code's name, and the user message with its placeholders unfilled. */
export function statusOf(error: CatalogError): { code: string; userMessage: string } {
  const { code, userMessage } = sentBy(error);
  return {
    code: codeName(code),
    userMessage: userMessage
      .map((part) => (typeof part === "string" ? part : `{${part.desc.name}}`))
      .join(""),
  };
}

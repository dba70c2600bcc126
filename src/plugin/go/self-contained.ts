import type { CatalogError, CatalogFile, Template } from "../catalog/catalog.js";
import { sentBy } from "../catalog/sent-by.js";
import type { Parameters } from "../parameters.js";
import { quote } from "../text.js";
import { GoFile } from "./go-file.js";
import { errorMethods, type GoBackend } from "./methods.js";
import { goCodeName, goStemOf, unusedGoName } from "./names.js";
import { CLIENT_SUPPORT, ERROR_SUPPORT, readGoSupport, renamedSupport } from "./support.js";

/** A file that needs no errwire at run time. */
export function selfContainedGo({ desc, errors }: CatalogFile, parameters: Parameters): string {
  const support = [CLIENT_SUPPORT, ...(errors.length > 0 ? ERROR_SUPPORT : [])].map(readGoSupport);
  const file = new GoFile(
    desc,
    parameters,
    support.flatMap(({ imports }) => imports),
  );
  const stem = goStemOf(desc);
  const prefix = `errwire${stem}`;
  const topic = stem === "Errors" ? "" : stem;
  const exported: Record<string, string> = {
    FromError: unusedGoName(`From${topic}Error`, desc),
    UnaryInterceptor: unusedGoName(`${topic}UnaryInterceptor`, desc),
    StreamInterceptor: unusedGoName(`${topic}StreamInterceptor`, desc),
  };
  const go: GoBackend = {
    file,
    prefix,
    text: () => ["return e.GRPCStatus().Message()"],
    status: (error, fields) => statusBody(error, fields, prefix),
    read: (empty, metadata) => `${prefix}Read(${empty}, ${metadata})`,
    inherit: (empty, child) => `${prefix}Read(${empty}, ${prefix}Metadata(${child}))`,
  };
  return file.print([
    ...errors.flatMap((error) => errorMethods(error, go)),
    ...support.map((source) => renamedSupport(source, (name) => exported[name] ?? prefix + name)),
  ]);
}

function statusBody(error: CatalogError, fields: string, prefix: string): string[] {
  const { code, userMessage, retryAfterMs = -1 } = sentBy(error);
  const textOf = (template: Template): string =>
    template
      .map((part) =>
        typeof part === "string" ? quote(part) : `${prefix}Text(${fields}, "${part.desc.name}")`,
      )
      .join(" + ") || '""';
  const identity = `Domain: ${quote(error.domain)}, Reason: ${quote(error.reason)}`;
  return [
    `message := ${textOf(error.message)}`,
    `userMessage := ${textOf(userMessage)}`,
    `info := &errdetails.ErrorInfo{${identity}, Metadata: ${prefix}Metadata(${fields})}`,
    `return ${prefix}Status(codes.${goCodeName(code)}, info, message, userMessage, ${retryAfterMs})`,
  ];
}

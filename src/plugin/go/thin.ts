import type { Identity } from "../../model/declaration.js";
import {
  ancestorsOf,
  type CatalogError,
  type CatalogFile,
  type CatalogService,
  identitiesOf,
  type Template,
} from "../catalog/catalog.js";
import { sentBy } from "../catalog/sent-by.js";
import type { Parameters } from "../parameters.js";
import { quote } from "../text.js";
import { GoFile } from "./go-file.js";
import { errorMethods, type GoBackend, goFieldsOf, goFunction } from "./methods.js";
import { goCamelCase, goCodeName, goStemOf, goTypeName, unusedGoName } from "./names.js";

const IMPORTS = [
  "google.golang.org/genproto/googleapis/rpc/errdetails",
  "google.golang.org/grpc/codes",
  "google.golang.org/grpc/status",
  "google.golang.org/protobuf/proto",
];

/** A file that holds only its errors and each method's list, and calls the package at `runtime`. */
export function thinGo(
  { desc, errors, services }: CatalogFile,
  parameters: Parameters,
  runtime: string,
): string {
  const file = new GoFile(desc, parameters, errors.length > 0 ? [...IMPORTS, runtime] : []);
  const go: GoBackend = {
    file,
    prefix: `errwire${goStemOf(desc)}`,
    text: (error, fields) => [`return ${variableOf(error)}.Text(${fields})`],
    status: (error, fields) => [`return ${variableOf(error)}.Status(${fields})`],
    read: (empty, metadata) => `errwire.ReadFields(${empty}, ${metadata})`,
    inherit: (empty, child) => `errwire.AsAncestor(${empty}, ${child})`,
  };
  return file.print([
    ...errors.flatMap((error) => [
      declaration(error),
      ...errorMethods(error, go),
      goFunction(
        "ErrwireDeclaration is for package errwire.",
        `(e *${file.errorType(error)}) ErrwireDeclaration() (*errwire.Declaration, proto.Message)`,
        [`return ${variableOf(error)}, ${goFieldsOf(error)}`],
      ),
    ]),
    ...services.map((service) => methodLists(service, file)),
  ]);
}

function variableOf({ desc }: CatalogError): string {
  return `errwire_${goTypeName(desc)}`;
}

function declaration(error: CatalogError): string[] {
  const { code, httpStatus, retryAfterMs, userMessage } = sentBy(error);
  const identityOf = ({ domain, reason }: Identity): string =>
    `{Domain: ${quote(domain)}, Reason: ${quote(reason)}}`;
  const also = [...error.aliases, ...ancestorsOf(error).flatMap(identitiesOf)].map(identityOf);
  const members = Object.entries({
    Identity: `errwire.Identity${identityOf(error)}`,
    Also: also.length > 0 && `[]errwire.Identity{${also.join(", ")}}`,
    Code: `codes.${goCodeName(code)}`,
    HTTPStatus: httpStatus !== undefined && httpStatus,
    RetryAfterMs: retryAfterMs !== undefined && `proto.Uint32(${retryAfterMs})`,
    Message: templateOf(error.message),
    UserMessage: userMessage.length > 0 && templateOf(userMessage),
  }).filter(([, value]) => value !== false);
  // As gofmt aligns them.
  const width = Math.max(...members.map(([name]) => name.length + 1));
  return [
    `var ${variableOf(error)} = &errwire.Declaration{`,
    ...members.map(([name, value]) => `\t${`${name}:`.padEnd(width)} ${value},`),
    "}",
  ];
}

/** Texts and the names of fields, in turns. */
function templateOf(template: Template): string {
  const parts = [""];
  for (const part of template) {
    if (typeof part === "string") parts[parts.length - 1] += part;
    else parts.push(part.desc.name, "");
  }
  if (parts.length > 1 && parts.at(-1) === "") parts.pop();
  return `[]string{${parts.map(quote).join(", ")}}`;
}

function methodLists({ desc, methods }: CatalogService, file: GoFile): string[] {
  const name = unusedGoName(`${goCamelCase(desc.name)}Errors`, desc.file);
  return [
    `// ${name} lists the errors of each method, children before their parents.`,
    `var ${name} = map[string][]error{`,
    // gofmt aligns nothing around a value of several lines.
    ...methods.flatMap(({ desc: method, throws }) => [
      `\t${quote(`/${desc.typeName}/${method.name}`)}: {`,
      ...(throws.length > 0 ? throws.map((error) => `\t\t&${file.errorType(error)}{},`) : ["\t\t// None."]),
      "\t},",
    ]),
    "}",
  ];
}

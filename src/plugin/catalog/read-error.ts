import { type DescFile, type DescMessage, getOption, hasOption } from "@bufbuild/protobuf";
import {
  domain as domainOption,
  type ErrorDeclaration,
  ErrorDeclarationSchema,
  error as errorOption,
} from "../../../gen/errwire/v1/options_pb.js";
import { type Code, isErrorCode } from "../../model/code.js";
import { isErrorStatus } from "../../model/http-status.js";
import { type CatalogError, typesIn } from "./catalog.js";
import type { Problems } from "./problems.js";
import { readField } from "./read-field.js";
import { parseMessage, parseUserMessage } from "./template.js";

type Part = keyof typeof ErrorDeclarationSchema.field;

/** The path of a part of the error's option, for a problem's position. */
export function optionPath(part: Part): number[] {
  return [errorOption.number, ErrorDeclarationSchema.field[part].number];
}

/** A message that is an error, and its options, which are slow to read. */
export interface ErrorSource {
  readonly desc: DescMessage;
  readonly option: ErrorDeclaration;
  readonly domain: string;
}

export function errorSourcesIn(file: DescFile): ErrorSource[] {
  const messages = typesIn(file).filter((type): type is DescMessage => {
    return type.kind === "message" && hasOption(type, errorOption);
  });
  const domain = messages.length > 0 ? getOption(file, domainOption) : "";
  return messages.map((desc) => ({ desc, option: getOption(desc, errorOption), domain }));
}

/** Reads all of an error but its parent. Where there are problems, the result only serves to find more. */
export function readError({ desc, option, domain }: ErrorSource, problems: Problems): CatalogError {
  const report = (part: Part, text: string): void => problems.add(desc, text, optionPath(part));

  if (!/^[!-~]{1,253}$/.test(domain)) {
    const wrong = domain
      ? `the domain ${JSON.stringify(domain)} is not 1 to 253 ASCII characters without spaces; write`
      : "its file has no domain; add";
    problems.add(desc, `${wrong} a line such as: option (errwire.v1.domain) = "shop.example.com";`);
  }
  const reason = option.reason || upperSnakeCase(desc.name);
  if (!/^[A-Z][A-Z0-9_]{1,61}[A-Z0-9]$/.test(reason)) {
    report(
      "reason",
      `the reason ${JSON.stringify(reason)} is not UPPER_SNAKE_CASE of 3 to 63 characters; ` +
        'set one such as reason: "SOLD_OUT", and put any other spelling in aliases',
    );
  }
  if (option.code !== 0 && !isErrorCode(option.code)) {
    report("code", `there is no code ${option.code}; use a name such as NOT_FOUND`);
  }
  if (option.httpStatus !== 0 && !isErrorStatus(option.httpStatus)) {
    report("httpStatus", `http_status ${option.httpStatus} is no error; use one from 400 to 599`);
  }
  if (option.aliases.some((alias) => alias.reason === "")) {
    report("aliases", 'an alias has no reason; write it as {reason: "FORMER_NAME"}');
  }

  const fields = desc.fields.flatMap((field) => readField(field, problems) ?? []);
  const text = option.message || reason.toLowerCase().replaceAll("_", " ");
  return {
    desc,
    domain,
    reason,
    aliases: option.aliases.map((alias) => ({
      domain: alias.domain ?? domain,
      reason: alias.reason,
    })),
    code: (option.code || undefined) as Code | undefined,
    httpStatus: option.httpStatus || undefined,
    retryAfterMs: option.retryAfterMs,
    userMessage: option.userMessage ? parseUserMessage(option.userMessage, fields) : undefined,
    fields,
    message: parseMessage(text, fields, (name) => {
      // A field that cannot travel has a problem of its own.
      if (!desc.fields.some((field) => field.name === name)) report("message", noSuchField(name, desc));
    }),
    parent: undefined,
  };
}

/** HTTPTimeout gives HTTP_TIMEOUT, and Sha256Mismatch gives SHA256_MISMATCH. */
function upperSnakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toUpperCase();
}

function noSuchField(name: string, { fields }: DescMessage): string {
  const meant = fields.filter(({ jsonName }) => jsonName === name);
  const choices = (meant.length > 0 ? meant : fields).map((field) => `{${field.name}}`).join(", ");
  const use = choices && `use ${choices}, `;
  return `the placeholder {${name}} names no field; ${use}add the field, or write {{${name}}} for the text`;
}

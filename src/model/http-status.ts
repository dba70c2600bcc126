import { isIntegerIn } from "../base/check.js";
import { itemAt } from "../base/safe.js";
import { Code } from "./code.js";
import type { LinkContent } from "./link.js";

/** google.rpc.Code's table, by code. */
const STATUS_OF_CODE = [200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401];

/** Each status's text, and its code where that is not the one for its class. */
const STATUSES: Record<number, [text: string, code?: Code]> = {
  400: ["Bad Request", Code.INVALID_ARGUMENT],
  401: ["Unauthorized", Code.UNAUTHENTICATED],
  402: ["Payment Required"],
  403: ["Forbidden", Code.PERMISSION_DENIED],
  404: ["Not Found", Code.NOT_FOUND],
  405: ["Method Not Allowed", Code.UNIMPLEMENTED],
  406: ["Not Acceptable"],
  407: ["Proxy Authentication Required"],
  408: ["Request Timeout", Code.DEADLINE_EXCEEDED],
  409: ["Conflict", Code.ABORTED],
  410: ["Gone", Code.NOT_FOUND],
  411: ["Length Required"],
  412: ["Precondition Failed"],
  413: ["Content Too Large"],
  414: ["URI Too Long"],
  415: ["Unsupported Media Type"],
  416: ["Range Not Satisfiable", Code.OUT_OF_RANGE],
  417: ["Expectation Failed"],
  421: ["Misdirected Request"],
  422: ["Unprocessable Content", Code.INVALID_ARGUMENT],
  423: ["Locked"],
  424: ["Failed Dependency"],
  425: ["Too Early"],
  426: ["Upgrade Required"],
  428: ["Precondition Required"],
  429: ["Too Many Requests", Code.RESOURCE_EXHAUSTED],
  431: ["Request Header Fields Too Large"],
  451: ["Unavailable For Legal Reasons"],
  499: ["Client Closed Request", Code.CANCELLED],
  500: ["Internal Server Error"],
  501: ["Not Implemented", Code.UNIMPLEMENTED],
  502: ["Bad Gateway", Code.UNAVAILABLE],
  503: ["Service Unavailable", Code.UNAVAILABLE],
  504: ["Gateway Timeout", Code.DEADLINE_EXCEEDED],
  505: ["HTTP Version Not Supported"],
  506: ["Variant Also Negotiates"],
  507: ["Insufficient Storage"],
  508: ["Loop Detected"],
  511: ["Network Authentication Required"],
};

/** What a link says of its status. It may say nothing. */
type LinkStatus = Partial<Pick<LinkContent, "code" | "httpStatus" | "fallbackCode">>;

export function isErrorStatus(value: unknown): value is number {
  return isIntegerIn(value, 400, 599);
}

export function httpText(status: number): string {
  return STATUSES[status]?.[0] ?? `HTTP ${status}`;
}

/** The code that was set, directly or as an HTTP status. */
export function codeIn({ code, httpStatus }: LinkStatus): Code | undefined {
  if (code !== undefined || httpStatus === undefined) return code;
  return STATUSES[httpStatus]?.[1] ?? (httpStatus < 500 ? Code.FAILED_PRECONDITION : Code.INTERNAL);
}

/** As `codeOf`, for the visible links in walk order. */
export function codeAmong(visible: readonly LinkStatus[]): Code {
  let fallback: Code | undefined;
  for (const node of visible) {
    const code = codeIn(node);
    if (code !== undefined) return code;
    fallback ??= node.fallbackCode;
  }
  return fallback ?? Code.UNKNOWN;
}

export function httpStatusFor(code: Code): number {
  return itemAt(STATUS_OF_CODE, code);
}

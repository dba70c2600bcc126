import * as codec from "../../gen/codec.js";
import { attempt, NONE } from "../base/safe.js";
import type { UnpackedDetail } from "../model/detail.js";
import { parse } from "../wire/protobuf.js";
import type { StatusLike } from "../wire/status-reader.js";

/** The status in another library's error. */
export interface ForeignStatus extends StatusLike {
  /** A client delivered it. Otherwise a handler in this process wrote it. */
  readonly received: boolean;
  /** Further details, which the library keeps as protobuf-es messages. */
  readonly unpacked?: readonly UnpackedDetail[] | undefined;
}

/**
 * What each library's file exports. It knows the library's errors by their shape, so that the core
 * imports no library, and gives `undefined` for any other value. It may throw for a hostile one.
 */
export type LibraryReader = (value: object) => ForeignStatus | undefined;

export const DETAILS_KEY = "grpc-status-details-bin";

/** The call's code and message, with the details that its trailer holds if it is sound. */
export function fromTrailer(code: number, message: string, trailer: Uint8Array | undefined): StatusLike {
  const status = trailer && attempt(() => parse(codec.StatusReader, trailer));
  if (status === undefined) return { code, message, details: NONE };
  // Connect escapes ":" and "/" in the header, which grpc-js does not undo.
  const same = message === status.message || message === decodeURI(encodeURIComponent(status.message));
  return { code, message: same ? status.message : message, details: status.details };
}

import { isObject, read, readString } from "../base/safe.js";
import { type ForeignStatus, fromTrailer, trailerInRecord } from "./foreign-status.js";

/** What grpc-web says of a call that it ended itself. */
const OWN_TEXTS: Readonly<Record<number, string>> = { 1: "Aborted", 4: "Request timed out" };

/** An RpcError of grpc-web, a copy of one, or the object of a "status" event. Only its client makes them. */
export function grpcWebStatus(value: object): ForeignStatus | undefined {
  const metadata = read(value, "metadata");
  if (!isObject(metadata) || typeof read(metadata, "get") === "function") return undefined;
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  const trailer = trailerInRecord(metadata);
  if (readString(value, "name") !== "RpcError" && !trailer && !("grpc-status" in metadata)) return undefined;
  const message = readString(value, "details") ?? readString(value, "message") ?? "";
  const local = message === OWN_TEXTS[code] && Object.keys(metadata).length === 0;
  return { ...fromTrailer(code, message, trailer), received: true, local };
}

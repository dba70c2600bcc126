// Writes cockroachdb/errors' EncodedError by hand, for shapes that no sound server sends.
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { fromStatus } from "errwire";

/** A message of length-delimited fields, each `[number, text or bytes]`. */
export function message(...fields) {
  const writer = new BinaryWriter();
  for (const [number, value] of fields)
    writer.tag(number, WireType.LengthDelimited).bytes(Buffer.from(value));
  return writer.finish();
}

export const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, Buffer.from(bytes));

const LIBRARY = "github.com/cockroachdb/errors";

/** `type` is one of the library's, such as "hintdetail.withHint", or a whole family name. */
export function details(type, { reportable = "", payload = undefined, payloadType = "any" } = {}) {
  const family = type.includes("/") ? type : `${LIBRARY}/${type.split(".")[0]}/*${type}`;
  const any = payload ? [[4, message([1, `type.googleapis.com/${payloadType}`], [2, payload])]] : [];
  return message([2, message([1, family])], [3, reportable], ...any);
}

export const leaf = (text, about = "", causes = []) =>
  message([
    1,
    Buffer.concat([message([1, text], [2, about]), ...causes.map((cause) => message([3, cause]))]),
  ]);

export const wrapper = (cause, text, about = "") => message([2, message([1, cause], [2, text], [3, about])]);

/** A received error with that detail. */
export const carrying = (value, code = 9) =>
  fromStatus({
    code,
    message: "the call's",
    details: [{ typeUrl: "type.googleapis.com/cockroach.errorspb.EncodedError", value }],
  });

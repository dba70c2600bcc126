import type { DescMessage } from "@bufbuild/protobuf";

/** A packed protobuf message, as in `google.protobuf.Any`. */
export interface Detail {
  readonly typeUrl: string;
  readonly value: Uint8Array;
}

/** The fields of one message. */
export interface UnpackedDetail {
  readonly typeName: string;
  /** Its protobuf-es schema. Without one, `value` is a whole message of a type that the codec writes. */
  readonly desc?: DescMessage | undefined;
  readonly value: Record<string, unknown>;
  /** `value` is proto3 JSON, which only whoever has the schema can read. */
  readonly isJson?: true;
}

export const ERROR_INFO = "google.rpc.ErrorInfo";
export const ENVELOPE = "errwire.v1.Envelope";

export function typeUrlOf(typeName: string): string {
  return `type.googleapis.com/${typeName}`;
}

export function typeNameOf({ typeUrl }: Pick<Detail, "typeUrl">): string {
  return typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
}

export function hasType({ typeUrl }: Detail, typeName: string): boolean {
  const start = typeUrl.length - typeName.length;
  return (start === 0 || typeUrl[start - 1] === "/") && typeUrl.endsWith(typeName);
}

import type { DescMessage } from "@bufbuild/protobuf";

/** A packed protobuf message, as in `google.protobuf.Any`. */
export interface Detail {
  readonly typeUrl: string;
  readonly value: Uint8Array;
}

/** A protobuf-es schema, and the fields of one message. */
export interface UnpackedDetail {
  readonly desc: DescMessage;
  readonly value: Record<string, unknown>;
}

export const ERROR_INFO = "google.rpc.ErrorInfo";
export const ENVELOPE = "errwire.v1.Envelope";

export function typeUrlOf(typeName: string): string {
  return `type.googleapis.com/${typeName}`;
}

export function typeNameOf({ typeUrl }: Detail): string {
  return typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
}

export function hasType({ typeUrl }: Detail, typeName: string): boolean {
  const start = typeUrl.length - typeName.length;
  return (start === 0 || typeUrl[start - 1] === "/") && typeUrl.endsWith(typeName);
}

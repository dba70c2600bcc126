import type { DescMessage } from "@bufbuild/protobuf";
import { EnvelopeSchema } from "../gen/errwire/v1/envelope_pb.js";
import * as rpc from "../gen/google/rpc/error_details_pb.js";

export * from "../gen/google/rpc/error_details_pb.js";
export * from "../gen/google/rpc/status_pb.js";

/** The standard details and the envelope. To write a Status as JSON, protobuf-es needs `createRegistry(...detailSchemas)`. */
export const detailSchemas: readonly DescMessage[] = [
  rpc.ErrorInfoSchema,
  rpc.RetryInfoSchema,
  rpc.DebugInfoSchema,
  rpc.QuotaFailureSchema,
  rpc.PreconditionFailureSchema,
  rpc.BadRequestSchema,
  rpc.RequestInfoSchema,
  rpc.ResourceInfoSchema,
  rpc.HelpSchema,
  rpc.LocalizedMessageSchema,
  EnvelopeSchema,
];

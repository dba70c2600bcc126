// What the gate needs to know of each framework and protocol.

import { read } from "../base/safe.js";
import * as bare from "../foreign/bare-answers.js";
import { connectStatus } from "../foreign/connect.js";
import { isError } from "../foreign/javascript.js";
import { insideRpcException } from "../foreign/nestjs.js";
import { isGrpcJsMetadata } from "../foreign/trailers.js";
import { BODY_BYTES, base64Length, TRAILER_BUDGET } from "../send/budget.js";
import type { Exit } from "../send/gate/answer.js";
import type { StatusPlan } from "../wire/status-writer.js";

/** For an error that is given to a callback or emitted. */
export const GRPC_JS: Exit = /* @__PURE__ */ overGrpc(bare.grpcJsAnswer, metadataOn);
export const GRPC_JS_THROWN: Exit = /* @__PURE__ */ overGrpc(bare.grpcJsAnswerToThrow, metadataOn);
export const GRPC_JS_REJECTED: Exit = /* @__PURE__ */ overGrpc(bare.grpcJsAnswerToRejection, metadataOn);
export const NESTJS: Exit = /* @__PURE__ */ overGrpc(bare.nestAnswer, metadataOn);
export const NICE_GRPC: Exit = /* @__PURE__ */ overGrpc(bare.niceGrpcAnswer, () => undefined);
export const CONNECT_BY_GRPC: Exit = /* @__PURE__ */ overGrpc(bare.connectAnswer, headersOn);

/** Connect's own protocol has the error in the body. */
export const CONNECT: Exit = {
  budget: { bytes: BODY_BYTES, sizeOf: connectBodySize },
  delayHeader: "retry-after",
  trailersOn: headersOn,
  bare: bare.connectAnswer,
};

/** A Status alone has no trailers, and may yet be put in one. */
export const STATUS: Exit = { budget: TRAILER_BUDGET, bare: bare.grpcJsAnswer };

function overGrpc(answer: Exit["bare"], trailersOn: (err: unknown) => unknown): Exit {
  return { budget: TRAILER_BUDGET, delayHeader: "grpc-retry-pushback-ms", trailersOn, bare: answer };
}

function metadataOn(err: unknown): unknown {
  const held = insideRpcException(err);
  const metadata = read(held === undefined || isError(held) ? err : held, "metadata");
  return isGrpcJsMetadata(metadata) ? metadata : undefined;
}

function headersOn(err: unknown): unknown {
  const metadata = read(err, "metadata");
  return metadata !== undefined && connectStatus(err as object) ? metadata : undefined;
}

/** At least the size of the JSON, in which a detail's type and a few characters around each part come on top. */
function connectBodySize({ message, details, size }: StatusPlan): number {
  return 200 + encodeURIComponent(JSON.stringify(message)).length + base64Length(size) + 32 * details.length;
}

import { attempt } from "../base/safe.js";
import { connectStatus } from "./connect.js";
import type { ForeignStatus, LibraryReader } from "./foreign-status.js";
import { googleGaxStatus, grpcJsStatus, niceGrpcStatus, serviceErrorStatus } from "./grpc-js.js";
import { grpcWebStatus } from "./grpc-web.js";
import { httpClientStatus } from "./http-clients.js";
import { nestedProblemStatus } from "./nested-problem.js";
import { nestStatus } from "./nestjs.js";
import { protobufTsStatus } from "./protobuf-ts.js";
import { statusInData } from "./status-data.js";

/** Every library whose errors hold a status. The first answer counts, so the commonest is first and the loosest last. */
const LIBRARIES: readonly LibraryReader[] = [
  serviceErrorStatus,
  nestStatus,
  connectStatus,
  niceGrpcStatus,
  protobufTsStatus,
  grpcWebStatus,
  googleGaxStatus,
  httpClientStatus,
  nestedProblemStatus,
  statusInData,
  grpcJsStatus,
];

/** The status in another library's error. `undefined` for any other value. Never throws. */
export function foreignStatusOf(value: object): ForeignStatus | undefined {
  for (const statusOf of LIBRARIES) {
    const status = attempt(() => statusOf(value));
    if (status) return status;
  }
  return undefined;
}

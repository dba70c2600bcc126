// A gateway's handlers: each passes its call to the upstream, and lets the client's error through.
import type { ServerUnaryCall, sendUnaryData } from "@grpc/grpc-js";
import { callBytes } from "./call.js";

/** The address of each upstream, by the first word of its protobuf package. */
const upstreams: Record<string, string> = JSON.parse(process.argv[2] ?? "{}").upstreams;

export const handlers = {
  async forward(call: ServerUnaryCall<Buffer, Buffer>, callback: sendUnaryData<Buffer>): Promise<void> {
    const path = call.getPath();
    callback(null, await callBytes(upstreams[path.slice(1, path.indexOf("."))], path, call.request));
  },
};

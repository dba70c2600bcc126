import { create } from "@bufbuild/protobuf";
import { NodeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { define } from "../declare/safe.js";

let example: object | undefined;

/**
 * protobuf-es adds a message's fields by computed key, and V8 turns an object with as many as a Node
 * into a slow hash table, unless a live object has that shape already. This makes that object.
 */
export function keepNodesFast(): void {
  if (example) return;
  example = { $typeName: "" };
  for (const entry of Object.entries(create(NodeSchema))) define(example, ...entry, true);
}

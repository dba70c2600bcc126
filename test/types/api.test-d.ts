import {
  type handleUnaryCall,
  Server,
  type ServerUnaryCall,
  type sendUnaryData,
  status,
} from "@grpc/grpc-js";
import type { RpcExceptionFilter } from "@nestjs/common";
import {
  as,
  Code,
  codeOf,
  defineError,
  detail,
  find,
  findDetail,
  join,
  mask,
  portable,
  type RichError,
  sentinel,
  wrap,
  wrapThrown,
} from "errwire";
import { type BadRequest, BadRequestSchema } from "errwire/details";
import { toServiceError, withRichErrors } from "errwire/grpc";
import { exceptionFilter } from "errwire/nestjs";
import { expectTypeOf } from "vitest";
import {
  type ProbeServiceServer,
  ProbeServiceService,
  type Reply,
  type Request,
} from "../gen/ts-proto/probe/v1/probe.js";

declare const caught: unknown;

// Exported, so that their declarations must be nameable.
export const ErrGone = sentinel({ domain: "d", reason: "GONE", code: status.NOT_FOUND, message: "m" });
export class Quota extends defineError({
  domain: "d",
  reason: "QUOTA",
  fields: { limit: "number", tags: "string[]?", at: "date?", extra: "unknown?" },
  message: ({ limit }) => limit.toFixed(),
}) {}
export const Bare = defineError({ domain: "d", reason: "BARE", message: "m", parent: Quota });
export const Portable = portable(URIError, { domain: "d", reason: "URI" });

export const theirs: status = codeOf(caught);
export const ours: Code = status.ABORTED;

expectTypeOf(as(caught, Quota)).toEqualTypeOf<Quota | undefined>();
expectTypeOf(as(caught, Quota)?.fields.limit).toEqualTypeOf<number | undefined>();
expectTypeOf(new Quota({ limit: 1 }).fields.tags).toEqualTypeOf<readonly string[] | undefined>();
expectTypeOf(as(caught, TypeError)).toEqualTypeOf<TypeError | undefined>();
expectTypeOf(findDetail(caught, BadRequestSchema)).toEqualTypeOf<BadRequest | undefined>();
expectTypeOf(find(caught, (link) => link instanceof RangeError)).toEqualTypeOf<RangeError | undefined>();
expectTypeOf(wrap(ErrGone, "m")).toEqualTypeOf<RichError>();
expectTypeOf(wrap(null, "m")).toEqualTypeOf<null>();
expectTypeOf(
  mask(caught, { pass: [ErrGone, Quota, (link) => link === 1] }),
).toEqualTypeOf<RichError | null>();
expectTypeOf(join(caught, null)).toEqualTypeOf<AggregateError | null>();
expectTypeOf(wrapThrown(async () => 1, "m")).toEqualTypeOf<Promise<number>>();
expectTypeOf(exceptionFilter()).toExtend<RpcExceptionFilter>();
new Bare();

// @ts-expect-error: a required field is missing
new Quota({});
// @ts-expect-error: a field has the wrong type
new Quota({ limit: "1" });
// @ts-expect-error: no such field
new Quota({ limit: 1 }).fields.plan;
// @ts-expect-error: no such field type
defineError({ domain: "d", reason: "BAD", message: "m", fields: { n: "int" } });
// @ts-expect-error: a sentinel is not a class
as(caught, ErrGone);
// @ts-expect-error: wrap takes no cause
wrap(ErrGone, "m", { cause: caught });
// @ts-expect-error: an HTTP status is not a code
wrap(ErrGone, { code: 404 });
// @ts-expect-error: the detail does not fit its schema
detail(BadRequestSchema, { violations: [] });
// @ts-expect-error: no such audience
withRichErrors({}, { audience: "private" });

new Server().addService(
  ProbeServiceService,
  withRichErrors<ProbeServiceServer>(
    {
      async unary(call, callback) {
        expectTypeOf(call.request).toEqualTypeOf<Request>();
        callback(wrap(caught, "m"));
        callback(toServiceError(caught));
        callback(ErrGone.create("m", { code: Code.ABORTED }));
        callback(ErrGone);
        callback(new Quota({ limit: 1 }));
      },
      clientStream: (_call, callback) => callback(null, { text: "" }),
      serverStream: (call) => call.write({ text: call.request.how }),
      bidi: (call) => call.end(),
    },
    {
      audience: (call) => (call.getPeer() === "" ? "internal" : "public"),
      onError: (_err, { call }) => call.metadata.get("id"),
    },
  ),
);

class Handlers {
  readonly #text = "ok";
  unary(_call: ServerUnaryCall<Request, Reply>, callback: sendUnaryData<Reply>): void {
    callback(null, { text: this.#text });
  }
}
new Server().addService(ProbeServiceService, withRichErrors(new Handlers()));
expectTypeOf(withRichErrors(new Handlers()).unary).toExtend<handleUnaryCall<Request, Reply>>();

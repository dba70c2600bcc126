// What a case is made of. Every text is a marker, whose first word says who may read it:
//
//   PRIVATE    no public caller
//   FOREIGN    another library's: only under "keep", and only if errwire had no hand in the error
//   OWN        the handler's, in a status or a framework's exception: unless "strict"
//   UPSTREAM   what an upstream makes public: only with `relay`
//   PUBLIC     anybody
import "reflect-metadata";
import { ConnectError } from "@connectrpc/connect";
import { Metadata } from "@grpc/grpc-js";
import { ConflictException, InternalServerErrorException } from "@nestjs/common";
import { RpcException } from "@nestjs/microservices";
import {
  as,
  Code,
  defineError,
  detail,
  join,
  mask,
  portable,
  RichError,
  sentinel,
  toStatus,
  wrap,
} from "errwire";
import { toConnectError } from "errwire/connect";
import { DebugInfoSchema, HelpSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { ServerError } from "nice-grpc";

const domain = "privacy.example.com";
const INTERNAL = { audience: "internal", service: "PRIVATE-service" };

const ErrLocal = sentinel({ domain, reason: "LOCAL", code: Code.NOT_FOUND, message: "PUBLIC-message" });

class Local extends defineError({
  domain,
  reason: "WITH_FIELDS",
  code: Code.NOT_FOUND,
  fields: { id: "string" },
  message: "PUBLIC-message",
}) {}

export class Upstream extends defineError({
  domain: "UPSTREAM-domain",
  reason: "THEIRS",
  code: Code.FAILED_PRECONDITION,
  fields: { id: "string" },
  message: "UPSTREAM-message",
}) {}

class Driver extends Error {
  table = "PUBLIC-field";
  password = "PRIVATE-property";
}
const DRIVER = { domain, reason: "DRIVER", code: Code.ABORTED, fields: { table: "string" } };
portable(Driver, { ...DRIVER, message: "PUBLIC-message" });

/** Another view of the upstream's error, whose instances `revive` makes. */
class Revived extends Error {}
portable(Revived, {
  domain: "UPSTREAM-domain",
  reason: "THEIRS",
  fields: { id: "string" },
  revive: (fields) => Object.assign(new Revived(), fields),
});

const ErrMatched = sentinel({
  domain,
  reason: "MATCHED",
  code: Code.OUT_OF_RANGE,
  message: "PUBLIC-message",
  matches: ({ code }) => code === Code.OUT_OF_RANGE,
});

const HELP = "type.googleapis.com/google.rpc.Help";
const help = (description) => detail(HelpSchema, { links: [{ description }] });

function trailers(value) {
  const metadata = new Metadata();
  metadata.set("x-note", value);
  return metadata;
}

/** Fills every place of an error, and is named so that its frames are marked too. */
function PRIVATE_frame(Class, who) {
  return new Class(
    { id: `${who}-field` },
    {
      cause: Object.assign(new Error("PRIVATE-cause"), { name: "PRIVATE-name", code: "PRIVATE-code" }),
      secondary: [new Error("PRIVATE-secondary")],
      details: [help(`${who}-detail`), detail(DebugInfoSchema, { detail: "PRIVATE-debug" })],
      hint: `${who}-hint`,
      userMessage: `${who}-user`,
    },
  );
}

/** What the upstream throws. */
export function upstreamError() {
  const fields = { query: "PRIVATE-upstream-field" };
  const err = wrap(PRIVATE_frame(Upstream, "UPSTREAM"), "PRIVATE-upstream-wrap", { fields });
  return Object.assign(err, { metadata: trailers("PRIVATE-upstream-trailer") });
}

const everyPlace = (who) => ["message", "field", "detail", "hint", "user"].map((place) => `${who}-${place}`);
const received = (client) => ({
  make: (clients) => clients[client](),
  sends: everyPlace("UPSTREAM"),
  text: "UPSTREAM-message",
});
const own = (make) => ({ make, sends: ["OWN-text"], text: "OWN-text" });
const foreign = (make) => ({ make, sends: [], text: "FOREIGN-text" });

/** Thrown as it is, a Status may be the handler's own. So these stand below another error. */
const inBatch = (client) => ({
  ...received(client),
  make: (clients) => wrap(clients[client](), "PRIVATE-batch"),
  isErrwires: true,
});

/** `sends` are the markers that must arrive where they may. `text` must arrive or be logged. */
export const ORIGINS = {
  sentinel: { make: () => ErrLocal, sends: ["PUBLIC-message"], isErrwires: true },
  declared: { make: () => PRIVATE_frame(Local, "PUBLIC"), sends: everyPlace("PUBLIC"), isErrwires: true },
  portable: {
    make: () => new Driver("PRIVATE-text"),
    sends: ["PUBLIC-message", "PUBLIC-field"],
    isErrwires: true,
  },
  fault: {
    make: () => new RichError("PRIVATE-text", { code: Code.INTERNAL }),
    sends: [],
    text: "PRIVATE-text",
    isErrwires: true,
  },

  error: foreign(() => Object.assign(new TypeError("FOREIGN-text"), { key: "PRIVATE-property" })),
  errorWithCode: foreign(() =>
    Object.assign(new Error("FOREIGN-text"), { code: 5, table: "PRIVATE-property" }),
  ),
  apiClient: foreign(() =>
    Object.assign(new Error("FOREIGN-text"), { status: 401, headers: { key: "PRIVATE-header" } }),
  ),
  nestFault: foreign(() => new InternalServerErrorException("FOREIGN-text")),

  plainStatus: own(() => ({ code: 16, details: "OWN-text", metadata: trailers("OWN-trailer") })),
  connectError: own(() => new ConnectError("OWN-text", 7, { "x-note": "OWN-trailer" })),
  statusAsData: {
    ...own(() => ({
      code: 7,
      message: "OWN-text",
      details: [{ "@type": HELP, links: [{ url: "UPSTREAM-detail" }] }],
    })),
    isReceivedBelow: true,
  },
  serverError: own(() => new ServerError(7, "OWN-text")),
  rpcException: own(
    () => new RpcException({ code: 7, message: "OWN-text", metadata: trailers("OWN-trailer") }),
  ),
  httpException: own(() => new ConflictException("OWN-text")),

  grpc: received("grpc"),
  grpcWithHook: received("grpcWithHook"),
  connect: received("connect"),
  connectWithHook: received("connectWithHook"),
  niceWithHook: received("niceWithHook"),
  nice: { ...received("nice"), sends: [] },
  fetch: received("fetch"),
  problem: received("problem"),
  trpc: received("trpc"),
  graphql: received("graphql"),
  envoy: received("envoy"),
  decodedItem: received("decodedItem"),
  kratos: { ...received("kratos"), sends: ["UPSTREAM-message"], relayedBy: ["all"] },
  // Its server has no envelope and no ErrorInfo, so all of its text passes for public.
  cockroach: { ...received("cockroach"), sends: [], relayedBy: ["all"] },
  matched: { ...received("matched"), sends: [], relayedBy: ["all"] },
  item: inBatch("item"),
  loaderItem: inBatch("loaderItem"),
  jsonItem: inBatch("jsonItem"),
};

const isError = (err) => err instanceof Error;

/** What a handler does to an error. `keeps` says that all that it would have sent is still sent. */
export const STEPS = {
  wrap: {
    apply: (err) => wrap(err, "PRIVATE-wrap", { fields: { row: "PRIVATE-field" } }),
    keeps: true,
    isErrwires: true,
  },
  join: { apply: (err) => join(err, new Error("PRIVATE-member")), keeps: true, isErrwires: true },
  mask: { apply: (err) => mask(err, { message: "PRIVATE-mask" }), hides: true, isErrwires: true },
  secondary: {
    apply: (err) => new RichError("PRIVATE-first", { secondary: [err] }),
    hides: true,
    isErrwires: true,
  },
  cause: { apply: (cause) => new Error("FOREIGN-outer", { cause }), keeps: true },
  aggregate: { apply: (err) => new AggregateError([err], "FOREIGN-outer"), keeps: true },

  copyMetadata: {
    apply: (cause) => Object.assign(new Error("FOREIGN-outer", { cause }), { metadata: cause.metadata }),
  },
  cloneMetadata: {
    apply: (cause) =>
      Object.assign(new Error("FOREIGN-outer", { cause }), { metadata: cause.metadata?.clone?.() }),
  },
  spread: { apply: (err) => (err.metadata instanceof Metadata && "details" in err ? { ...err } : err) },
  copyText: {
    apply: (err) => (isError(err) ? new ConnectError(err.message, 9, undefined, undefined, err) : err),
  },
  connectFrom: { apply: (err) => (isError(err) ? ConnectError.from(err) : err) },
  edit: {
    apply: (err) => {
      if (isError(err)) err.message = `FOREIGN-edit: ${err.message}`;
      return err;
    },
  },

  as: { apply: (err) => as(err, [Upstream, Local, ErrLocal, ErrMatched]) ?? err, drops: true },
  asRevived: { apply: (err) => as(err, Revived) ?? err, drops: true },

  rpcException: { apply: (err) => (isError(err) ? new RpcException(err) : err) },
  httpException: { apply: (err) => (isError(err) ? new ConflictException(err) : err) },

  toServiceError: { apply: (err) => toServiceError(err, INTERNAL), isErrwires: true, drops: true },
  toConnectError: { apply: (err) => toConnectError(err, INTERNAL), isErrwires: true, drops: true },
  toStatus: { apply: (err) => toStatus(err, INTERNAL), isErrwires: true, drops: true },
};

/** For each adapter, the ways in which an error can leave it. */
export const WAYS = {
  grpc: ["throw", "reject", "callback", "callbackWithTrailers", "emit", "destroy", "midStream"],
  nest: ["throw", "emit", "midStream"],
  nice: ["throw", "midStream"],
  connectByGrpc: ["throw", "midStream"],
  connect: ["throw", "midStream"],
  http: ["toProblem", "toResponse", "inJson", "batch"],
};

export const RELAYS = { none: undefined, all: true, listed: [Upstream], other: [Local, ErrMatched] };

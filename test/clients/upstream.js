// One service by gRPC, gRPC-Web, Connect and three kinds of JSON. The request names the error.
import { createServer } from "node:http";
import { createServer as createTcpServer } from "node:net";
import { json } from "node:stream/consumers";
import { createRegistry, toJson } from "@bufbuild/protobuf";
import { ConnectError } from "@connectrpc/connect";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { Metadata } from "@grpc/grpc-js";
import { Code, detail, httpStatusOf, RichError, toStatus, wrap } from "errwire";
import { serverInterceptor } from "errwire/connect";
import { DebugInfoSchema, file_google_rpc_error_details, StatusSchema } from "errwire/details";
import { withRichErrors } from "errwire/grpc";
import { toProblem } from "errwire/http";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { cases, violations } from "../support/cases.js";
import { config, ready } from "../support/child.js";
import { ErrGone, Quota } from "../support/declarations.js";
import { listen, serveGrpc } from "./serve.js";

const options = { onError() {}, ...config };

/** Each takes the request's `how` as its text. */
const errors = {
  gone: (text) => ErrGone.create(text),
  quota: () =>
    new Quota(
      { limit: 60 },
      { details: [violations(2)], retryAfter: 1500, userMessage: { locale: "de", message: "Zu viele" } },
    ),
  wrapped: cases.wrapped,
  // A plain status has no trailer of details, and shares its HTTP status with ABORTED.
  bare: (text) => ({ code: Code.ALREADY_EXISTS, details: text }),
  deadline: () => new RichError("the database was slow", { code: Code.DEADLINE_EXCEEDED }),
  secret: (text) =>
    wrap(ErrGone.create(text), text, {
      fields: { text },
      details: [detail(DebugInfoSchema, { detail: text })],
    }),
  never: () => new Promise(() => {}),
};

async function fail({ error, how }) {
  if (error === "cockroach") {
    const value = new TextEncoder().encode(how);
    const details = [{ typeUrl: "type.googleapis.com/cockroach.errorspb.EncodedError", value }];
    throw ErrGone.create(undefined, { details });
  }
  throw await errors[error](how);
}

const grpc = await serveGrpc(
  withRichErrors(
    {
      unary(call, callback) {
        if (call.request.error !== "afterHeaders") return fail(call.request);
        call.sendMetadata(new Metadata());
        const metadata = new Metadata();
        metadata.set("x-upstream", call.request.how);
        callback({ code: Code.UNAUTHENTICATED, details: call.request.how, metadata });
      },
    },
    options,
  ),
);

const registry = createRegistry(file_google_rpc_error_details);
const statusJson = (err) =>
  toJson(StatusSchema, toStatus(err, { audience: config.audience, envelope: false }), { registry });
const asJson = (status, body) => ({
  status,
  headers: { "content-type": "application/json" },
  body: JSON.stringify(body),
});

const forms = {
  problem: (err) => toProblem(err, options),
  status: (err) => asJson(httpStatusOf(err), statusJson(err)),
  google(err) {
    const { code, ...rest } = statusJson(err);
    const status = httpStatusOf(err);
    return asJson(status, { error: { ...rest, code: status, status: Object.keys(Code)[code] } });
  },
  own: (err) => asJson(409, { code: 6, message: "out of stock", sku: err.details }),
};

const adapter = connectNodeAdapter({
  routes: (router) =>
    router.service(ProbeService, {
      unary: (request) =>
        request.error === "afterHeaders"
          ? Promise.reject(new ConnectError(request.how, Code.UNAUTHENTICATED, { "x-upstream": request.how }))
          : fail(request),
      async *serverStream(request) {
        yield { text: "first" };
        await fail(request);
      },
    }),
  interceptors: [serverInterceptor(options)],
  async fallback(req, res) {
    const [, form, text] = req.url.split(/[/?]/);
    if (form === "garbage") return res.writeHead(200, { "content-type": "application/json" }).end(text);
    const { status, headers, body } = forms[form](await fail(await json(req)).catch((err) => err));
    res.writeHead(status, headers).end(body);
  },
});

const silent = createTcpServer((socket) => socket.on("error", () => {}).resume());

ready({ grpc, http: await listen(createServer(adapter)), silent: await listen(silent) });

// Connect's own protocol, over HTTP/1.1.
import { ConnectError, createClient } from "@connectrpc/connect";
import { connectNodeAdapter, createConnectTransport, createGrpcWebTransport } from "@connectrpc/connect-node";
import { createValidateInterceptor } from "@connectrpc/validate";
import { Code, findDetail, is, isTruncated, wrap } from "errwire";
import { serverInterceptor } from "errwire/connect";
import { BadRequestSchema } from "errwire/details";
import { fromResponse, toResponse } from "errwire/http";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { violations } from "../support/cases.js";
import { ErrGone } from "../support/declarations.js";
import { serve } from "./support/http.js";
import { Accounts } from "./support/sign-up-schema.js";

async function clientOf(handlers, options = {}, createTransport = createConnectTransport) {
  const routes = (router) => router.service(ProbeService, handlers);
  const baseUrl = await serve(connectNodeAdapter({ routes, interceptors: [serverInterceptor(options)] }));
  return createClient(ProbeService, createTransport({ baseUrl, httpVersion: "1.1" }));
}

const invalid = (size) => wrap(ErrGone, { details: [violations(size)] });
const refuse = ({ size }) => Promise.reject(invalid(size));
const countIn = (err) => findDetail(err, BadRequestSchema).fieldViolations.length;
const failure = (promise) => promise.catch((err) => err);

test("200 violations arrive whole in a body: unary, streaming and problem+json", async () => {
  const client = await clientOf({
    unary: refuse,
    async *serverStream(request) {
      yield await refuse(request);
    },
  });
  const errors = [
    await failure(client.unary({ size: 200 })),
    await failure(client.serverStream({ size: 200 })[Symbol.asyncIterator]().next()),
    await fromResponse(toResponse(invalid(200))),
  ];
  expect(errors.map((err) => [countIn(err), isTruncated(err)])).toEqual(Array(3).fill([200, false]));
});

test("a body has a budget too, and maxBytes sets it", async () => {
  const huge = await failure((await clientOf({ unary: refuse })).unary({ size: 10_000 }));
  expect([is(huge, ErrGone), isTruncated(huge), countIn(huge) > 500]).toEqual([true, true, true]);
  const bounded = await failure((await clientOf({ unary: refuse }, { maxBytes: 2048 })).unary({ size: 100 }));
  expect(countIn(bounded)).toBeLessThan(100);
});

test("gRPC-Web keeps the budget of a trailer, since its error may travel in headers", async () => {
  const client = await clientOf({ unary: refuse }, {}, createGrpcWebTransport);
  expect(isTruncated(await failure(client.unary({ size: 200 })))).toBe(true);
});

test.each([
  ["as it is", (err) => err],
  ["wrapped", (err) => wrap(err, "storing")],
])("an upload that its client cancels is CANCELLED, and no fault: %s", async (_name, passOn) => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const onError = vi.fn();

  for (const options of [{ onError }, {}]) {
    const controller = new AbortController();
    let failed = false;
    const clientStream = async (requests) => {
      try {
        for await (const _ of requests) controller.abort();
      } catch (err) {
        failed = true;
        throw passOn(err);
      }
    };
    async function* upload() {
      yield {};
      await new Promise((done) => controller.signal.addEventListener("abort", done));
    }
    const client = await clientOf({ clientStream }, options);
    const err = await failure(client.clientStream(upload(), { signal: controller.signal }));
    expect(ConnectError.from(err).code).toBe(Code.CANCELLED);
    await vi.waitFor(() => expect(failed).toBe(true), 10_000);
    await new Promise(setImmediate);
  }
  expect(onError.mock.calls.map(([, { code }]) => code)).toEqual([Code.CANCELLED]);
  expect(logged).not.toHaveBeenCalled();
});

describe("@connectrpc/validate", () => {
  async function refusal(interceptors, options) {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const routes = (router) => router.service(Accounts, { create: () => ({}) });
    const baseUrl = await serve(
      connectNodeAdapter({ routes, interceptors: [...interceptors, createValidateInterceptor(options)] }),
    );
    const client = createClient(Accounts, createConnectTransport({ baseUrl, httpVersion: "1.1" }));
    const { code, rawMessage, details } = await failure(client.create({ age: 7 }));
    return { code, rawMessage, details, log: logged.mock.calls.join("\n") };
  }

  test("its refusal keeps its message and its violations, and is not logged", async () => {
    const bare = await refusal([]);
    expect(bare).toMatchObject({ rawMessage: expect.stringMatching(/age.*18/), log: "" });
    const { details, ...sent } = await refusal([serverInterceptor()]);
    expect(bare).toMatchObject(sent);
    expect(details).toContainEqual(
      expect.objectContaining({ type: "buf.validate.Violations", value: bare.details[0].value }),
    );
  });

  test("under strict it keeps only its code", async () => {
    const sent = await refusal([serverInterceptor({ undeclared: "strict" })]);
    expect(sent).toMatchObject({
      code: 3,
      rawMessage: "invalid argument",
      log: expect.stringContaining("age"),
    });
    expect(sent.details.map(({ type }) => type)).not.toContain("buf.validate.Violations");
  });

  test("a fault of the validator's own is withheld and logged", async () => {
    const validator = { validate: () => ({ kind: "error", error: new Error("SECRET") }) };
    const sent = await refusal([serverInterceptor()], { validator });
    expect(sent).toMatchObject({ rawMessage: "invalid argument", log: expect.stringContaining("SECRET") });
  });
});

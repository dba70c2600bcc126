import { Type } from "class-transformer";
import { IsEmail, IsNotEmpty, ValidateNested } from "class-validator";
import { badRequest, Code, findDetail, format, httpStatusOf, is, mask, wrap } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { exceptionFilter } from "errwire/nestjs";
import { buildSync } from "esbuild";
import { firstValueFrom, map, NEVER, throwError } from "rxjs";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { metadata } from "../support/cases.js";
import { ErrGone } from "../support/declarations.js";
import { freePort } from "../support/probe.js";
import { run } from "../support/run.js";
import { blockSize, sentText } from "../support/wire.js";
import { controller, moduleOf, NESTS, startNest } from "./support/nest.js";
import { startUpstream } from "./support/upstream.js";

const upstream = await startUpstream();
const onError = vi.fn();
beforeEach(() => void onError.mockClear());

const install =
  (options = {}) =>
  (app) => {
    const errors = exceptionFilter({ onError, ...options });
    app.useGlobalFilters(errors);
    app.useGlobalInterceptors(errors);
  };
const statusOf = (err) => [err.code, err.details];
const withProps = (props) => Object.assign(new Error("SECRET"), props);
const violationsOf = (err) =>
  findDetail(err, BadRequestSchema)?.fieldViolations.map(({ field, description }) => [field, description]);

class Row {}
IsEmail()(Row.prototype, "email");
class Order {}
IsNotEmpty()(Order.prototype, "name");
IsNotEmpty({ message: "Give a note" })(Order.prototype, "note");
ValidateNested({ each: true })(Order.prototype, "rows");
Type(() => Row)(Order.prototype, "rows");

describe.each(NESTS)("NestJS %s", async (version, nest) => {
  const { common, core, microservices } = nest;
  const { RpcException } = microservices;
  const app = await startNest(nest, { setUp: install() });

  test.each([
    [new common.NotFoundException("no such user"), Code.NOT_FOUND, "no such user"],
    [new common.NotFoundException(), Code.NOT_FOUND, "Not Found"],
    [new common.UnauthorizedException("expired"), Code.UNAUTHENTICATED, "expired"],
    [new common.ForbiddenException("no", { cause: new Error("SECRET") }), Code.PERMISSION_DENIED, "no"],
    [new common.HttpException("slow down", 429), Code.RESOURCE_EXHAUSTED, "slow down"],
    [new common.HttpException({ token: "SECRET" }, 400), Code.INVALID_ARGUMENT, "Bad Request"],
    [wrap(new common.NotFoundException("no such user"), "SECRET"), Code.NOT_FOUND, "no such user"],
    [new common.InternalServerErrorException("SECRET"), Code.INTERNAL, "internal error"],
    [new common.ServiceUnavailableException("SECRET"), Code.UNAVAILABLE, "unavailable"],
    [new common.InternalServerErrorException(["SECRET must hold"]), Code.INTERNAL, "internal error"],
    [mask(new common.BadRequestException(["SECRET must hold"])), Code.UNKNOWN, "unknown error"],
    [new common.HttpException("SECRET", 302), Code.UNKNOWN, "unknown error"],
    [new RpcException({ status: 6, message: "taken" }), Code.ALREADY_EXISTS, "taken"],
    [new RpcException({ code: 5, status: 6, message: "m", details: "d" }), Code.NOT_FOUND, "d"],
    [new RpcException(new Error("SECRET")), Code.UNKNOWN, "unknown error"],
    [new RpcException(withProps({ status: 6 })), Code.ALREADY_EXISTS, "already exists"],
    [
      new RpcException(withProps({ code: 5, details: "SECRET", metadata: metadata({ "x-a": "SECRET" }) })),
      Code.NOT_FOUND,
      "not found",
    ],
    [new RpcException(wrap(ErrGone, "SECRET")), Code.NOT_FOUND, "user is gone"],
    [new RpcException(new common.NotFoundException("no such user")), Code.NOT_FOUND, "no such user"],
    [new common.ConflictException(new Error("SECRET")), Code.ABORTED, "aborted"],
    [new common.HttpException({ message: new Error("SECRET") }, 409), Code.ABORTED, "Conflict"],
    [new common.ConflictException(wrap(ErrGone, "SECRET")), Code.ABORTED, "user is gone"],
    [new RpcException({ code: 3, message: ["email is wrong"] }), Code.INVALID_ARGUMENT, "email is wrong"],
    [new RpcException({ code: 3, message: ["a", "b"] }), Code.INVALID_ARGUMENT, "a; b"],
  ])("%s gives the code that it means (%#)", async (thrown, code, details) => {
    for (const kind of ["unary", "serverStream"]) {
      const err = await app.fail(thrown, kind);
      expect(statusOf(err)).toEqual([code, details]);
      expect(sentText(err)).not.toContain("SECRET");
    }
    expect(onError).toHaveBeenCalledTimes(2);
  });

  test("an HTTP status that its code does not imply arrives too", async () => {
    expect(httpStatusOf(await app.fail(new common.GoneException()))).toBe(410);
  });

  test("an upstream's error in an RpcException is still a received one", async () => {
    const received = await upstream.fail("gone");
    for (const held of [received, { ...received }]) {
      expect(statusOf(await app.fail(new RpcException(held)))).toEqual([Code.INTERNAL, "internal error"]);
    }
  });

  test("a guard that refuses gives PERMISSION_DENIED", async () => {
    const decorators = [common.UseGuards({ canActivate: () => false })];
    const guarded = await startNest(nest, { setUp: install(), decorators });
    expect(statusOf(await guarded.fail(ErrGone))).toEqual([Code.PERMISSION_DENIED, "Forbidden resource"]);
  });

  describe("pipes", () => {
    /** The pipe sees this order in place of the request. */
    async function refused(pipe, meta = { metatype: Order }) {
      const order = { rows: [{ email: "x" }], extra: 1 };
      const decorators = [
        common.UsePipes({ transform: () => pipe.transform(order, { type: "body", ...meta }) }),
      ];
      return (await startNest(nest, { setUp: install(), decorators })).fail(ErrGone);
    }

    test("ValidationPipe gives INVALID_ARGUMENT with a BadRequest", async () => {
      const err = await refused(new common.ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }));
      expect([err.code, err.details.includes("name should not be empty")]).toEqual([3, true]);
      expect(violationsOf(err)).toEqual([
        ["extra", "property extra should not exist"],
        ["name", "name should not be empty"],
        ["", "Give a note"],
        ["rows[0].email", "rows.0.email must be an email"],
      ]);
    });

    test("with badRequest as its factory, a message of your own keeps its field", async () => {
      const err = await refused(
        new common.ValidationPipe({ exceptionFactory: (errors) => badRequest(errors) }),
      );
      expect(violationsOf(err)).toContainEqual(["note", "Give a note"]);
    });

    test("what disableErrorMessages hides stays hidden", async () => {
      const err = await refused(new common.ValidationPipe({ disableErrorMessages: true }));
      expect([...statusOf(err), violationsOf(err)]).toEqual([3, "Bad Request", undefined]);
    });

    test("more violations than a trailer holds are cut, and the first ones arrive", async () => {
      const messages = Array.from(
        { length: 2000 },
        (_, i) => `rows.${i}.each value in tags must be a string`,
      );
      const err = await app.fail(new common.BadRequestException(messages));
      expect([err.code, violationsOf(err)[0][0], violationsOf(err).length > 10]).toEqual([
        3,
        "rows[0].tags",
        true,
      ]);
      expect(blockSize(err)).toBeLessThanOrEqual(4096);
    });

    test("a parsing pipe gives its message", async () => {
      const err = await refused(new common.ParseIntPipe());
      expect(statusOf(err)).toEqual([3, "Validation failed (numeric string is expected)"]);
    });

    test.runIf(version === "12")("grouped errors and Standard Schema's keep their fields", async () => {
      const grouped = await refused(new common.ValidationPipe({ errorFormat: "grouped" }));
      expect(violationsOf(grouped).map(([field]) => field)).toEqual(["name", "note", "rows[0].email"]);
      const schema = z.object({ rows: z.array(z.object({ email: z.email("no address") })) });
      const standard = await refused(new common.StandardSchemaValidationPipe(), { schema });
      expect(violationsOf(standard)).toEqual([["rows[0].email", "rows.0.email: no address"]]);
    });
  });

  describe("errors that are not thrown", () => {
    const secret = () => wrap(ErrGone, "SECRET");
    const ways = [
      ["clientStream", "callback", (_call, callback) => callback(secret())],
      [
        "clientStream",
        "a later callback",
        (call, callback) => void call.on("data", () => callback(secret())),
      ],
      ["clientStream", "emit", (call) => void call.emit("error", secret())],
      ["bidi", "emit", (call) => void call.on("data", () => call.emit("error", secret()))],
      ["bidi", "destroy", (call) => void call.destroy(secret())],
      ["serverStream", "emit", (call) => setImmediate(() => call.emit("error", secret())) && NEVER],
      ["serverStream", "an Observable", () => throwError(secret)],
    ];
    // The first releases of NestJS 11 end the process when a @GrpcStreamCall throws.
    if (version !== "11.0.0") {
      for (const kind of ["clientStream", "bidi"]) ways.push([kind, "throw", () => Promise.reject(secret())]);
      const twice = (_call, callback, err = secret()) => callback(err) ?? Promise.reject(err);
      ways.push(["clientStream", "callback and throw", twice]);
    }

    test.each(ways)("%s, %s: follows the same rules, and is reported once", async (kind, _how, handler) => {
      const { err } = await app.run(kind, handler);
      expect([is(err, ErrGone), err.details]).toEqual([true, "user is gone"]);
      expect(sentText(err)).not.toContain("SECRET");
      expect(onError).toHaveBeenCalledOnce();
    });

    describe.each([{}, { undeclared: "strict" }])("an RpcException, with %j", async (options) => {
      const plain = await startNest(nest, { setUp: install(options) });
      const mapError = (err) => new RpcException(err);
      const mapping = await startNest(nest, { setUp: install({ ...options, mapError }) });
      const received = await upstream.fail("quota");
      received.metadata.set("x-upstream", "SECRET");
      const sent = (err) => [
        ...statusOf(err),
        is(err, ErrGone),
        err.metadata.get("x-upstream"),
        sentText(err),
      ];

      test.each([
        ["an upstream's error", received, [Code.INTERNAL, "internal error", false, []]],
        ["a copy of one", { ...received }, [Code.INTERNAL, "internal error", false, []]],
        ["a declared error", secret(), [Code.NOT_FOUND, "user is gone", true, []]],
        ["another Error", withProps({ status: 6 }), [Code.ALREADY_EXISTS, "already exists", false, []]],
      ])("of %s goes out as when thrown: by callback, emit and mapError", async (_name, held, expected) => {
        const exception = new RpcException(held);
        const errors = [
          await plain.fail(exception),
          (await plain.run("clientStream", (_call, callback) => callback(exception))).err,
          (await plain.run("bidi", (call) => void call.emit("error", exception))).err,
          await mapping.fail(held),
        ];
        const nothingPrivate = expect.not.stringMatching(/SECRET|QUOTA|checking/);
        expect(errors.map(sent)).toEqual(Array(4).fill([...expected, nothingPrivate]));
      });
    });

    test("a success is left alone", async () => {
      const replies = [{ text: "ok" }];
      const answers = [
        await app.run("unary", () => replies[0]),
        await app.run("clientStream", (_call, callback) => callback(null, replies[0])),
        await app.run("bidi", (call) => void call.write(replies[0], () => call.end())),
      ];
      expect(answers).toEqual(Array(3).fill({ err: null, replies }));
    });

    test.each(["clientStream", "bidi"])(
      "a @GrpcStreamMethod succeeds and fails as before: %s",
      async (kind) => {
        const streaming = await startNest(nest, { setUp: install(), observables: true });
        const answer = (reply) =>
          streaming.run(kind, (requests) => requests.pipe(map(reply)), { how: "echo" });
        expect(await answer(({ how }) => ({ text: how }))).toEqual({
          err: null,
          replies: [{ text: "echo" }],
        });
        const { err } = await answer(() => {
          throw secret();
        });
        expect([is(err, ErrGone), err.details, onError.mock.calls.length]).toEqual([true, "user is gone", 1]);
      },
    );

    test("what a filter of the controller's sends arrives as it is", async () => {
      const decorators = [common.UseFilters({ catch: () => throwError(() => ({ message: "mine" })) })];
      const filtered = await startNest(nest, { setUp: install(), decorators });
      expect(statusOf(await filtered.fail(ErrGone, "serverStream"))).toEqual([Code.UNKNOWN, "mine"]);
    });
  });

  test.runIf(version === "12")("whatever GrpcExceptionFilter sends still arrives", async () => {
    const own = await startNest(nest, {
      setUp: (it) => it.useGlobalFilters(new microservices.GrpcExceptionFilter()),
    });
    const classes = Object.entries(microservices).filter(([name]) => /^Grpc\w+Exception$/.test(name));
    expect(classes).toHaveLength(16);
    const thrown = [
      ...classes.map(([, Class]) => new Class("text")),
      new RpcException("text"),
      new RpcException({ message: "text" }),
      new RpcException({ status: 6, message: "text", metadata: metadata({ "x-own": "1" }) }),
      new RpcException({ code: 13, message: "text", id: 7 }),
      new RpcException({ code: "ENOENT", status: 5, details: "text" }),
    ];
    const sent = (err) => [...statusOf(err), err.metadata.get("x-own")];
    for (const value of thrown) expect(sent(await app.fail(value))).toEqual(sent(await own.fail(value)));
  });

  describe.each(["Express", "Fastify"])(
    "a hybrid application on %s with the filter installed globally",
    async (platform) => {
      const errors = exceptionFilter({ onError });
      const providers = [core.APP_FILTER, core.APP_INTERCEPTOR].map((provide) => ({
        provide,
        useValue: errors,
      }));
      const bare = await startNest(nest, { hybrid: platform });
      const hybrid = await startNest(nest, { hybrid: platform, providers });

      test.each([
        new common.NotFoundException("no such user"),
        new common.BadRequestException(["a", "b"]),
        new common.HttpException("moved", 302),
        withProps({ statusCode: 413, status: 413, expose: true }),
        new Error("SECRET"),
        ErrGone,
        "text",
        undefined,
      ])("answers %s over HTTP as it does without", async (thrown) => {
        const logged = vi.spyOn(console, "error").mockImplementation(() => {});
        onTestFinished(() => logged.mockRestore());
        expect(await hybrid.get(thrown)).toEqual(await bare.get(thrown));
        expect(onError).not.toHaveBeenCalled();
      });

      test("answers a missing route as it does without, and gRPC with the rich error", async () => {
        expect(await hybrid.get(undefined, "/missing")).toEqual(await bare.get(undefined, "/missing"));
        expect(is(await hybrid.fail(ErrGone), ErrGone)).toBe(true);
      });
    },
  );

  test("another transport answers as it does without the filter", async () => {
    const { ClientProxyFactory, MessagePattern, Transport } = microservices;
    const fail = (own) => Promise.reject(own ? new RpcException({ why: "mine" }) : new Error("SECRET"));
    const controllers = [controller(nest, { fail: [fail, MessagePattern("fail")] })];
    const tcp = { transport: Transport.TCP, options: { host: "127.0.0.1", port: await freePort() } };
    const service = await core.NestFactory.createMicroservice(moduleOf(nest, { controllers }), {
      logger: false,
      ...tcp,
    });
    install()(service);
    await service.listen();
    const client = ClientProxyFactory.create(tcp);
    onTestFinished(async () => void (await Promise.all([client.close(), service.close()])));
    const answer = (own) => firstValueFrom(client.send("fail", own)).catch((err) => err);
    expect([await answer(true), await answer(false)]).toEqual([
      { why: "mine" },
      { status: "error", message: "Internal server error" },
    ]);
  });

  test("an internal caller reads what a 5xx and an RpcException hide", async () => {
    const internal = await startNest(nest, { setUp: install({ audience: "internal" }) });
    for (const thrown of [
      new common.BadGatewayException("SECRET"),
      new RpcException(withProps({ status: 6 })),
    ]) {
      expect(format(await internal.fail(thrown))).toContain("SECRET");
    }
  });
});

test("its exceptions have the same codes in a minified bundle", () => {
  const contents = `import "reflect-metadata";
import { codeOf, toStatus } from "errwire";
import { HttpException } from "@nestjs/common/exceptions/http.exception.js";
import { GrpcNotFoundException } from "@nestjs/microservices/exceptions/grpc-exception.js";
import { RpcException } from "@nestjs/microservices/exceptions/rpc-exception.js";
const all = [new RpcException({ code: 5 }), new GrpcNotFoundException(), new HttpException({}, 404)];
console.log(JSON.stringify([RpcException.name, all.map(codeOf), toStatus(all[2]).message]));`;
  const outfile = "build/nest-bundle.cjs";
  buildSync({ stdin: { contents, resolveDir: "." }, outfile, bundle: true, minify: true, platform: "node" });
  expect(JSON.parse(run(process.execPath, [outfile]))).toEqual([
    expect.not.stringContaining("Exception"),
    [5, 5, 5],
    "Not Found",
  ]);
});

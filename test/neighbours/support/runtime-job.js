// The core's main job with no framework, for any runtime: declare, wrap, cross a hop, ask, print.
import * as errwire from "errwire";
import { RetryInfoSchema } from "errwire/details";
import { fromResponse, toResponse } from "errwire/http";

const { as, Code, decode, defineError, detail, encode, findDetail, format, framesOf, is, wrap } = errwire;
const domain = "example.com";
const ErrBusy = errwire.sentinel({ domain, reason: "BUSY", code: Code.UNAVAILABLE, message: "busy" });
class Quota extends defineError({ domain, reason: "QUOTA", fields: { limit: "bigint" }, message: "quota" }) {}

// Each throws: a `return` would be a tail call, for which JavaScriptCore drops the function's own frame.
const makers = {
  viaWrap() {
    throw wrap(ErrBusy, "m");
  },
  viaLaterWrap() {
    throw wrap(earlier, "m");
  },
  viaMask() {
    throw errwire.mask(ErrBusy);
  },
  viaJoin() {
    throw errwire.join(ErrBusy, ErrBusy);
  },
  viaCreate() {
    throw ErrBusy.create();
  },
  viaClass() {
    throw new Quota({ limit: 60n });
  },
  viaRichError() {
    throw new errwire.RichError("m");
  },
  viaBadRequest() {
    throw errwire.badRequest([{ message: "is empty", path: ["name"] }]);
  },
  viaWrapThrown() {
    errwire.wrapThrown(() => {
      throw ErrBusy;
    }, "m");
  },
  async viaAsyncWrapThrown() {
    await errwire.wrapThrown(async () => {
      await null;
      throw ErrBusy;
    }, "m");
  },
  viaError() {
    throw new Error("first\n    at fake (fake.js:1:1)");
  },
};
const earlier = ErrBusy.create();

const frames = {};
for (const [name, make] of Object.entries(makers)) {
  try {
    await make();
  } catch (err) {
    const [here, there] = [err, decode(encode(err))].map((side) => framesOf(side)[0]);
    frames[name] = { here, there, inStack: err.stack.includes(name) };
  }
}

const details = [detail(RetryInfoSchema, { retryDelay: { nanos: 5 } })];
const sent = wrap(new Quota({ limit: 60n }), "checking", { kind: ErrBusy, details });
const received = await fromResponse(toResponse(sent, { audience: "internal", service: "users" }));
ErrBusy.level = "error";

const answers = {
  busy: is(received, ErrBusy),
  limit: `${as(received, Quota).fields.limit}`,
  nanos: findDetail(received, RetryInfoSchema).retryDelay.nanos,
  line: format(received, { style: "line" }),
  level: ErrBusy.level,
};
console.log(JSON.stringify({ frames, answers, text: format(received) }));

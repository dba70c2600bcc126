import { wrap } from "errwire";
import { fromServiceError } from "errwire/grpc";
import { describe, expect, test } from "vitest";
import { domain, ErrGone } from "../support/declarations.js";
import { compileRecipe } from "./support/recipes.js";
import { startUpstream } from "./support/upstream.js";

const users = await startUpstream();
const nameless = await startUpstream({});

describe.each([
  [10, "sentry-10"],
  [11, "@sentry/node"],
])("Sentry %i", async (version, name) => {
  const Sentry = await import(name);
  const edit = (text) => text.replace("@sentry/node", name);
  const { options } = await import(compileRecipe("sentry-options", edit, `sentry-${version}`));

  /** The events for these errors, from a client that sends nothing anywhere. */
  async function capture(errors, { integrations = [Sentry.linkedErrorsIntegration()], ...rest } = {}) {
    const events = [];
    const send = async ([, items]) => {
      events.push(...items.filter(([{ type }]) => type === "event").map(([, event]) => event));
      return {};
    };
    const client = new Sentry.NodeClient({
      dsn: "http://key@127.0.0.1/1",
      transport: () => ({ send, flush: async () => true }),
      stackParser: Sentry.defaultStackParser,
      integrations: [...integrations, Sentry.contextLinesIntegration()],
      sendClientReports: false,
      ...rest,
    });
    client.init();
    for (const err of errors) client.captureException(err, { originalException: err });
    await client.close(10_000);
    return events;
  }
  const framesIn = (event) => event.exception.values.flatMap((value) => value.stacktrace?.frames ?? []);

  test.each([
    [users, "remote://users/support/users-server.js"],
    [nameless, "remote://unnamed/support/users-server.js"],
  ])("remote frames are in the app, under their service, with no local lines (%#)", async (server, file) => {
    const [event] = await capture([wrap(fromServiceError(await server.fail("gone")), "calling users")]);
    const remote = framesIn(event).filter((frame) => frame.function === "loadUser");
    expect(remote.map((frame) => [frame.filename, frame.in_app, frame.context_line])).toEqual([
      [file, true, undefined],
      [file, true, undefined],
    ]);
    const libraries = framesIn(event).filter((frame) => /^remote:.*node_modules/.test(frame.filename));
    expect(new Set(libraries.map((frame) => frame.in_app))).toEqual(new Set([false]));
    // The lines of a local frame are still there.
    expect(framesIn(event).at(-1)).toMatchObject({ in_app: true, context_line: expect.any(String) });
  });

  test("the recipe shows a chain that is longer than Sentry's default", async () => {
    const received = async () => fromServiceError(await users.fail("gone", 8));
    const [[cut], [whole]] = [await capture([await received()]), await capture([await received()], options)];
    expect([cut.exception.values.length, whole.exception.values.length]).toEqual([6, 11]);
    expect(whole.exception.values[0]).toMatchObject({ type: "UserGone", value: "user is gone" });
  });

  test("the recipe groups by identity, and leaves other errors to Sentry", async () => {
    const errors = [
      await users.fail("gone"),
      wrap(ErrGone, "here"),
      await users.fail("quota"),
      new Error("x"),
    ];
    const events = await capture(errors, options);
    expect(events.map((event) => event.fingerprint?.join()).sort()).toEqual([
      `${domain}/QUOTA_EXCEEDED`,
      `${domain}/USER_GONE`,
      `${domain}/USER_GONE`,
      undefined,
    ]);
  });

  test("a sentinel is captured every time, and any other error once", async () => {
    const made = ErrGone.create();
    expect(await capture([ErrGone, ErrGone, ErrGone])).toHaveLength(3);
    expect(await capture([made, made])).toHaveLength(1);
  });
});

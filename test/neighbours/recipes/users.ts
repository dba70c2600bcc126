// The application that the recipes take for granted. An id names the way in which loading fails.
import { badRequest, Code, defineError, fromStatus, join, toStatus, wrap } from "errwire";

export class Quota extends defineError({
  domain: "users.example.com",
  reason: "QUOTA_EXCEEDED",
  code: Code.RESOURCE_EXHAUSTED,
  fields: { limit: "number" },
  message: ({ limit }) => `more than ${limit} requests`,
}) {}

const quota = (secret: string): Error =>
  wrap(new Quota({ limit: 60 }, { retryAfter: 1500, cause: new Error(secret) }), secret, {
    fields: { secret },
  });

const FAILURES: Record<string, (secret: string) => unknown> = {
  quota,
  joined: (secret) => wrap(join(quota(secret), new Error(secret)), secret),
  form: (secret) => wrap(badRequest([{ path: ["email"], message: "has no @", code: "noAt" }]), secret),
  bug: (secret) => new TypeError(secret),
  received: (secret) => fromStatus(toStatus(quota(secret), { audience: "internal" })),
  apiClient: (secret) =>
    Object.assign(new Error(secret), {
      status: 401,
      statusCode: 401,
      headers: { "x-key": secret },
      extensions: { code: "FORBIDDEN", secret },
    }),
  status: (secret) => ({ code: Code.INTERNAL, details: secret, message: secret }),
  text: (secret) => secret,
};

/** A framework's own ways to end a request, which its test adds. */
export const exits: Record<string, () => unknown> = {};

export async function loadUser(id: string): Promise<{ name: string }> {
  const fail = FAILURES[id] ?? exits[id];
  if (fail) throw fail(`SECRET-${id}`);
  return { name: "root" };
}

import { Code, defineError, portable, sentinel } from "errwire";

export const domain = "users.example.com";

export const ErrGone = sentinel({
  domain,
  reason: "USER_GONE",
  code: Code.NOT_FOUND,
  message: "user is gone",
});
export const ErrLocked = sentinel({ domain, reason: "LOCKED", code: Code.ABORTED, message: "row is locked" });
export const ErrCodeless = sentinel({ domain, reason: "CODELESS", message: "no code" });
export const ErrStorage = sentinel({
  domain,
  reason: "STORAGE",
  code: Code.UNAVAILABLE,
  message: "storage failed",
});
export const ErrDiskFull = sentinel({
  domain,
  reason: "DISK_FULL",
  parent: ErrStorage,
  message: "disk is full",
});
export const ErrRenamed = sentinel({
  domain,
  reason: "NEW_NAME",
  aliases: [{ domain: "old.example.com", reason: "OLD_NAME" }],
  message: "renamed",
});
export const ErrBilling = sentinel({
  domain: "billing.example.com",
  reason: "CARD_DECLINED",
  code: Code.FAILED_PRECONDITION,
  message: "card declined",
});

export class Quota extends defineError({
  domain,
  reason: "QUOTA_EXCEEDED",
  code: Code.RESOURCE_EXHAUSTED,
  fields: { limit: "number", plan: "string?" },
  message: ({ limit }) => `more than ${limit} requests`,
}) {
  get perSecond() {
    return this.fields.limit / 60;
  }
}

export class Typed extends defineError({
  domain,
  reason: "TYPED",
  code: Code.INVALID_ARGUMENT,
  fields: {
    text: "string",
    count: "number",
    flag: "boolean",
    big: "bigint",
    when: "date",
    raw: "bytes",
    tags: "string[]",
    extra: "unknown",
  },
  message: "typed",
}) {}

export const typedFields = {
  text: "héllo",
  count: 1.5,
  flag: true,
  big: 2n ** 70n,
  when: new Date("2030-01-02T03:04:05.678Z"),
  raw: new Uint8Array([0, 255, 7]),
  tags: ["a", "b"],
  extra: { list: [1, null, "x"] },
};

/** Stands for a class from another library. */
export class DriverError extends Error {
  constructor(message, table) {
    super(message);
    this.name = "DriverError";
    this.table = table;
    this.password = "SECRET";
  }
}
portable(DriverError, {
  domain: "db.example.com",
  reason: "DRIVER",
  code: Code.ABORTED,
  fields: { table: "string" },
});

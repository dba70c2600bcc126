// Shared by the service and its clients. The gateway between them does not import it.
import { Code, defineError, sentinel } from "errwire";

export const ErrUserNotFound = sentinel({
  domain: "users.example.com",
  reason: "USER_NOT_FOUND",
  code: Code.NOT_FOUND,
  message: "user not found",
});

export class QuotaExceeded extends defineError({
  domain: "users.example.com",
  reason: "QUOTA_EXCEEDED",
  code: Code.RESOURCE_EXHAUSTED,
  fields: { limit: "number", resetsAt: "date" },
  message: ({ limit }) => `more than ${limit} requests a minute`,
}) {}

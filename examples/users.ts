import { detail, wrap } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { withRichErrors } from "errwire/grpc";
import { InvalidId, QuotaExceeded, UserNotFound } from "./gen/users/v1/users_errwire.js";
import { serve, type User, type UsersHandlers } from "./service.js";

function loadUser(id: string): User {
  if (id === "1") return { name: "root" };
  throw wrap(new UserNotFound(), `loading user ${id}`, { fields: { table: "users" } });
}

const handlers: UsersHandlers = {
  getUser({ request: { id } }, callback): void {
    if (id === "429") throw new QuotaExceeded({ limit: 60, resetsAt: new Date("2030-01-01T00:00:00Z") });
    if (!/^\d+$/.test(id)) {
      const fieldViolations = [{ field: "id", description: "must be a number" }];
      throw new InvalidId({}, { details: [detail(BadRequestSchema, { fieldViolations })] });
    }
    callback(null, loadUser(id));
  },
};

serve(withRichErrors(handlers, { audience: "internal", service: "users" }));

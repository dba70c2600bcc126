// Calls the users service through the gateway, each in a process of its own.
import { fork } from "node:child_process";
import { once } from "node:events";
import { as, findDetail, format, is } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { UserNotFound, UsersServiceErrors } from "./gen/users/v1/users_errwire.js";
import { connect } from "./service.js";

async function start(file: string, ...args: string[]): Promise<string> {
  const child = fork(new URL(file, import.meta.url), args);
  const [address] = await once(child, "message");
  child.unref();
  child.channel?.unref();
  return address;
}

function explain(err: unknown): string {
  const error = as(err, UsersServiceErrors.getUser);
  if (!error) throw err;
  // This stops compiling when the method gains an error in users.proto.
  switch (error.reason) {
    case "USER_NOT_FOUND":
      return "there is no such user";
    case "QUOTA_EXCEEDED":
      return `the limit of ${error.fields.limit} resets at ${error.fields.resetsAt?.toISOString()}`;
    case "INVALID_ID": {
      const violations = findDetail(err, BadRequestSchema)?.fieldViolations ?? [];
      return violations.map(({ field, description }) => `${field} ${description}`).join(", ");
    }
    default:
      return error satisfies never;
  }
}

const getUser = connect(await start("gateway.js", await start("users.js")));

console.log("The errors that users.proto declares, from two processes away");
for (const id of ["1", "42", "429", "x"]) {
  console.log(`  user ${id}:`, await getUser(id).then(({ name }) => name, explain));
}

const missing = await getUser("42").catch((err: unknown) => err);
console.log("\nis(err, UserNotFound):", is(missing, UserNotFound));

console.log("\nOne trace across the processes\n");
console.log(
  format(missing, {
    color: process.stdout.isTTY && !process.env.NO_COLOR,
    frame: ({ file, line }) => (file.startsWith("examples/") ? `${file}:${line}` : undefined),
  }),
);

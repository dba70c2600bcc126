// Calls the users service through the gateway, each in a process of its own.
import { fork } from "node:child_process";
import { once } from "node:events";
import { as, findDetail, format, is } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { ErrUserNotFound, QuotaExceeded } from "./errors.js";
import { connect } from "./service.js";

async function start(file: string, ...args: string[]): Promise<string> {
  const child = fork(new URL(file, import.meta.url), args);
  const [address] = await once(child, "message");
  child.unref();
  child.channel?.unref();
  return address;
}

const getUser = connect(await start("gateway.js", await start("users.js")));
const failure = (id: string): Promise<unknown> => getUser(id).catch((err) => err);

const missing = await failure("42");
console.log("A sentinel, two processes away");
console.log("  is(err, ErrUserNotFound):", is(missing, ErrUserNotFound));

console.log("\nA typed error's fields");
console.log("  as(err, QuotaExceeded).fields:", as(await failure("429"), QuotaExceeded)?.fields);

console.log("\nA BadRequest's violations");
for (const { field, description } of findDetail(await failure("x"), BadRequestSchema)?.fieldViolations ??
  []) {
  console.log(`  ${field}: ${description}`);
}

console.log("\nOne trace across the processes\n");
console.log(
  format(missing, {
    color: process.stdout.isTTY && !process.env.NO_COLOR,
    frame: ({ file, line }) => (file.startsWith("examples/") ? `${file}:${line}` : undefined),
  }),
);

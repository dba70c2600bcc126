// What the installed frameworks cannot do, as docs/compatibility.md and docs/serving.md state it.
import { readFileSync } from "node:fs";

function isOlder(name, than) {
  const { version } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  return version.localeCompare(than, "en", { numeric: true }) < 0;
}

export const dropsMetadata = (framework) =>
  framework === "connect" && isOlder("@connectrpc/connect", "2.0.2");

/** Before every error. gRPC retries no call that has had headers. */
export const sendsHeaders = (framework) =>
  framework === "connect" || (framework === "nice" && isOlder("nice-grpc", "2.1.11"));

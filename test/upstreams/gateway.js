// A gateway in a process of its own: the service of one of the docs' examples, or their handlers with other options.
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { withRichErrors } from "errwire/grpc";
import { config, ready } from "../support/child.js";

const { example, options, paths } = config;
const load = (name) => import(`./build/out/${name}.js`);
const service = example
  ? (await load(example)).service
  : withRichErrors((await load("handlers")).handlers, options);

const server = new Server();
const same = (bytes) => bytes;
for (const path of paths) server.register(path, service.forward, same, same, "unary");
server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (err, port) => {
  if (err) throw err;
  ready(`127.0.0.1:${port}`);
});

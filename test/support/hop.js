// A server that passes on its upstream's error and knows none of its declarations.
import { withRichErrors } from "errwire/grpc";
import { config, onError, ready } from "./child.js";
import { call, connect, listen } from "./probe.js";

const { upstream, logs, ...options } = config;
const client = connect(upstream);

async function unary({ request }, callback) {
  const { err } = await call(client, "unary", request);
  callback(err);
}

ready(await listen(withRichErrors({ unary }, logs ? options : { onError, ...options })));

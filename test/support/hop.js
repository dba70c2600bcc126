// A server that passes on its upstream's error and knows none of its declarations.
import { withRichErrors } from "errwire/grpc";
import { host, recording } from "./child.js";
import { call, connect, listen } from "./probe.js";

await host(({ upstream, logs, ...options }, record) => {
  const client = connect(upstream);

  async function unary({ request }, callback) {
    const { err } = await call(client, "unary", request);
    callback(err);
  }

  return listen(withRichErrors({ unary }, logs ? options : { onError: recording(record), ...options }));
});

// An upstream whose frames name a file that its client, started in the same folder, has too.
import { wrap } from "errwire";
import { withRichErrors } from "errwire/grpc";
import { config, ready } from "../../support/child.js";
import { ErrGone, Quota } from "../../support/declarations.js";
import { listen } from "../../support/probe.js";

function loadUser({ error, size }) {
  if (error === "quota") throw wrap(new Quota({ limit: 60 }), "checking quota");
  let err = ErrGone.create();
  for (let i = 0; i < size; i++) err = wrap(err, `step ${i}`);
  throw wrap(err, "loading user 42");
}

const options = { audience: "internal", onError() {}, ...config };
ready(await listen(withRichErrors({ unary: (call) => loadUser(call.request) }, options)));

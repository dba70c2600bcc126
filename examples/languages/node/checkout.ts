import { wrap } from "errwire";
import { withRichErrors } from "errwire/grpc";
import { connect, type ShopHandlers, serve } from "./serve.js";

const orders = connect(process.argv[2]);

const handlers: ShopHandlers = {
  async buy(call, callback): Promise<void> {
    try {
      callback(null, await orders(call.request));
    } catch (err) {
      throw wrap(err, "checking out cart 42");
    }
  },
};

serve(withRichErrors(handlers, { audience: "internal", service: "checkout (Node)" }));

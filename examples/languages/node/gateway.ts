import { withRichErrors } from "errwire/grpc";
import { SoldOut } from "../build/ts/shop/v1/shop_errwire.js";
import { connect, type ShopHandlers, serve } from "./serve.js";

const checkout = connect(process.argv[2]);

const handlers: ShopHandlers = {
  async buy(call, callback): Promise<void> {
    callback(null, await checkout(call.request));
  },
};

serve(withRichErrors(handlers, { relay: [SoldOut] }));

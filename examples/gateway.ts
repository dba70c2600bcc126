import { wrap } from "errwire";
import { withRichErrors } from "errwire/grpc";
import { connect, serve, type UsersHandlers } from "./service.js";

const getUser = connect(process.argv[2]);

const handlers: UsersHandlers = {
  async getUser(call, callback): Promise<void> {
    try {
      callback(null, await getUser(call.request.id));
    } catch (err) {
      throw wrap(err, "asking the users service");
    }
  },
};

serve(withRichErrors(handlers, { audience: "internal", service: "gateway" }));

// Plain grpc-js with no errwire: it answers with the code, message and trailer that the request gives.
import { Metadata } from "@grpc/grpc-js";
import { listen } from "./probe.js";

function status({ error, how, size }) {
  const metadata = new Metadata();
  metadata.set("x-upstream", "1");
  const trailer = Buffer.from(how, "base64");
  if (trailer.length > 0) metadata.set("grpc-status-details-bin", trailer);
  return { code: size, details: error, metadata };
}

const address = await listen({
  unary: (call, callback) => callback(status(call.request)),
  serverStream(call) {
    call.write({ text: "first" });
    call.emit("error", status(call.request));
  },
});
process.on("disconnect", () => process.exit());
process.send(address);

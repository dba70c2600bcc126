// Runs in the browser.
import { createClient } from "@connectrpc/connect";
import { createConnectTransport, createGrpcWebTransport } from "@connectrpc/connect-web";
import { as, decode, encode, format, framesOf, is, wrap } from "errwire";
import { fromResponse, toResponse } from "errwire/http";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";

globalThis.probe = async function probe() {
  const client = createClient(ProbeService, createConnectTransport({ baseUrl: location.origin }));
  const fail = (error) => client.unary({ error }).catch((err) => err);
  const grpcWeb = createClient(ProbeService, createGrpcWebTransport({ baseUrl: location.origin }));
  const gone = await fail("wrapped");
  const local = wrap(gone, "in the page");
  return {
    matches: [is(gone, ErrGone), is(gone, ErrLocked), is(decode(encode(local)), ErrGone)],
    limit: as(await fail("quota"), Quota)?.fields.limit,
    overGrpcWeb: as(await grpcWeb.unary({ error: "quota" }).catch((err) => err), Quota)?.fields.limit,
    overHttp: is(await fromResponse(toResponse(ErrGone)), ErrGone),
    frame: framesOf(local)[0],
    text: format(local),
  };
};

import { decode, encode, fromStatus, toStatus } from "errwire";

/** Ways for an error to arrive that keep all of a declared error. */
export const HOPS = [
  ["the local error", (err) => err],
  ["after an internal hop", (err) => fromStatus(toStatus(err, { audience: "internal" }))],
  ["after a public hop", (err) => fromStatus(toStatus(err))],
  ["after a queue", (err) => decode(encode(err))],
];

/** As a peer without errwire sends it: one ErrorInfo, whose fields are strings. */
export const bareHop = (err) => fromStatus(toStatus(err, { envelope: false }));

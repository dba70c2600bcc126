import { start } from "../../support/servers.js";

/** Starts users-server.js. */
export const startUpstream = (options = { service: "users" }) =>
  start(new URL("users-server.js", import.meta.url).href, options);

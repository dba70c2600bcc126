// Serves the page, and passes its form to the gRPC service.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { credentials, makeClientConstructor } from "@grpc/grpc-js";
import { ErrBadRequest } from "errwire";
import { toProblem } from "errwire/http";
import { buildSync } from "esbuild";
import { AccountService } from "./accounts.js";

const pathTo = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const html = readFileSync(pathTo("../index.html"));
const [script] = buildSync({
  entryPoints: [pathTo("page.js")],
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;

const [address] = await once(fork(pathTo("service.js")), "message");
const Client = makeClientConstructor(AccountService, "AccountService");
const client = new Client(address, credentials.createInsecure());
const signUp = promisify(client.signUp).bind(client);

async function answer(req: IncomingMessage, res: ServerResponse): Promise<void> {
  if (req.method !== "POST") {
    const [type, body] = req.url === "/page.js" ? ["text/javascript", script.text] : ["text/html", html];
    res.writeHead(200, { "content-type": type }).end(body);
    return;
  }
  try {
    await signUp(Object.fromEntries(new URLSearchParams(await text(req))));
    res.writeHead(204).end();
  } catch (err) {
    // The refusal reaches the page. The service's own words and frames do not.
    const { status, headers, body } = toProblem(err, { relay: [ErrBadRequest] }, req);
    res.writeHead(status, headers).end(body);
  }
}

const server = createServer(answer).listen(0, "127.0.0.1");
await once(server, "listening");
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);

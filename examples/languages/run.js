// An error starts in Python, passes Go and reaches Node. It needs Go, and Python with venv.
import { spawn } from "node:child_process";
import { delimiter } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { format, is } from "errwire";
import { installPython, python, pythonPackage } from "../../test/support/python.js";
import { run } from "../../test/support/run.js";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
process.env.PYTHONPATH = [pythonPackage, "build/python"].join(delimiter);

installPython();
run("../../node_modules/.bin/buf", ["generate"]);
const protoc = ["-m", "grpc_tools.protoc", "-Iproto", "-I../../proto", "shop/v1/shop.proto"];
run(python, [...protoc, "--python_out=build/python", "--grpc_python_out=build/python"]);
run("go", ["build", "-o", "build/service", "./go"]);
run("../../node_modules/.bin/tsc", []);
const { connect } = await import("./build/js/node/serve.js");
const { SoldOut } = await import("./build/js/build/ts/shop/v1/shop_errwire.js");

/** Starts a service, which ends with this process, and gives its address. */
async function start(command, ...args) {
  const child = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
  for await (const address of createInterface(child.stdout)) return address;
  throw new Error(`${command} did not start`);
}

const node = [process.execPath, "--enable-source-maps"];
const stock = await start(python, "python/stock.py");
const orders = await start("build/service", "orders", stock);
const checkout = await start(...node, "build/js/node/checkout.js", orders);
const gateways = {
  Node: await start(...node, "build/js/node/gateway.js", checkout),
  Go: await start("build/service", "gateway", checkout),
  Python: await start(python, "python/gateway.py", checkout),
};

async function show(title, address) {
  const err = await connect(address)({ sku: "tea", count: 3 }).catch((err) => err);
  const trace = format(err, {
    style: "trail",
    color: process.stdout.isTTY && !process.env.NO_COLOR,
    frame: ({ file, line }) =>
      /\b(node|go|python)\/\w+\.(ts|go|py)$/.test(file) ? `${file}:${line}` : undefined,
  });
  console.log(`${title}\nis(err, SoldOut): ${is(err, SoldOut)}\n${trace}\n`);
}

await show("One trace across three languages", checkout);
for (const [language, address] of Object.entries(gateways))
  await show(`Behind a public gateway in ${language}`, address);
process.exit();

// A server on the definition that ts-proto generates.
import { createRequire } from "node:module";
import { withRichErrors } from "errwire/grpc";
import { buildSync } from "esbuild";
import { cases } from "./cases.js";
import { ready } from "./child.js";
import { listen } from "./probe.js";

const outfile = `${process.cwd()}/test/support/build/probe.cjs`;
buildSync({ entryPoints: ["test/gen/ts-proto/probe/v1/probe.ts"], format: "cjs", outfile });
const { ProbeServiceService } = createRequire(import.meta.url)(outfile);

const unary = ({ request }) => Promise.reject(cases[request.error]());
ready(await listen(withRichErrors({ unary }), ProbeServiceService));

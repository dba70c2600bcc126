// An application of one route, in the shape that React Router's compiler gives it.
import { getRequestListener } from "@hono/node-server";
import { createElement } from "react";
import { renderToReadableStream } from "react-dom/server";
import { createRequestHandler, data, redirect, Scripts, ServerRouter } from "react-router";

export const EXITS = {
  redirect: () => redirect("/login"),
  response: () => new Response("log in", { status: 401, headers: { "www-authenticate": "Basic" } }),
  data: () => data("not yours", { status: 403 }),
};

/** Its scripts hold the loader's data or error, for hydration. */
const Page = () => createElement(Scripts);

export function reactRouter(loader) {
  const route = { id: "root", path: "users/:id" };
  const module = { loader, default: Page, ErrorBoundary: Page };
  async function render(request, status, headers, context) {
    const page = await renderToReadableStream(createElement(ServerRouter, { context, url: request.url }));
    await page.allReady;
    return new Response(page, { status, headers });
  }
  const build = {
    entry: { module: { default: render, handleError() {} } },
    routes: { root: { ...route, module } },
    assets: {
      url: "/manifest.js",
      entry: { module: "/entry.js", imports: [] },
      routes: { root: { ...route, module: "/root.js", hasLoader: true, hasErrorBoundary: true } },
    },
    future: {},
    ssr: true,
    prerender: [],
    routeDiscovery: { mode: "initial" },
  };
  return getRequestListener(createRequestHandler(build, "development"), { overrideGlobalObjects: false });
}

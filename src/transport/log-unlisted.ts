import { escapeControls } from "../base/escape-controls.js";
import { NONE, read } from "../base/safe.js";
import { BUILT_IN_DOMAIN, claimMatches, declarationOf } from "../model/declaration.js";
import { type Tree, visibleNodes } from "../model/tree.js";
import type { Throws } from "./server-options.js";

/** Where generated lists have their service's full name. */
const SERVICE: unique symbol = /* @__PURE__ */ Symbol.for("errwire.service");

/** An upstream can send any number of identities. */
const MAX_LOGGED = 1000;

/** By the option's value, since `toStatus` and its like get their options anew for each error. */
const logged = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/** Logs the declared error in the view, once, if the method does not list it or a parent of it. */
export function logUnlisted(throws: Throws | readonly Throws[], path: string, view: Tree): void {
  const [, service, method] = /^\/([^/]+)\/([^/]+)$/.exec(path) ?? NONE;
  const services = [throws].flat().filter((lists) => (read(lists, SERVICE) ?? service) === service);
  // Any method may fail with a built-in sentinel, as with a bare code.
  const claim = visibleNodes(view)
    .flatMap((node) => node.claims)
    .find(({ domain }) => domain !== BUILT_IN_DOMAIN);
  if (method === undefined || claim === undefined || services.length === 0) return;

  const listed = services
    .flatMap((lists) => Object.entries(lists))
    .flatMap(([name, list]) => (spelledAlike(name) === spelledAlike(method) ? list : NONE))
    .flatMap((item) => declarationOf(item) ?? NONE);
  if (listed.some((declaration) => claimMatches(claim, declaration))) return;

  const line = `${path} sent ${claim.domain}/${claim.reason}, which it does not list`.slice(0, 1000);
  const seen = logged.get(throws) ?? new Set();
  if (seen.has(line) || seen.size >= MAX_LOGGED) return;
  logged.set(throws, seen.add(line));
  console.error("errwire: %s: add it to the method's throws, or mask it", escapeControls(line));
}

/** The lists are named in lowerCamelCase, and a path has the name as the .proto spells it. */
function spelledAlike(name: string): string {
  return name.replace(/[_$]/g, "").toLowerCase();
}

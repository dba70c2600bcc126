import { domain as domainOption } from "../../../gen/errwire/v1/options_pb.js";
import { codeName } from "../../model/code.js";
import { type Identity, isSameIdentity } from "../../model/declaration.js";
import { codeIn, httpStatusFor } from "../../model/http-status.js";
import { type CatalogError, identitiesOf } from "../catalog/catalog.js";
import { optionPath } from "../catalog/read-error.js";
import { sentBy } from "../catalog/sent-by.js";
import type { Finding } from "./rules.js";
import type { Successors } from "./successors.js";

type Change = Pick<Finding, "rule" | "option" | "text"> & Partial<Pick<Finding, "desc">>;

/** The unsafe changes to one error, but for its fields. */
export function compareErrors(was: CatalogError, now: CatalogError, successors: Successors): Finding[] {
  const changes = [
    ...identityChanges(was, now),
    ...statusChanges(was, now),
    ...parentChanges(was, now, successors),
  ];
  return changes.map((change) => ({ desc: now.desc, was: was.desc, ...change }));
}

/** Each version must take what the other one sends. */
function* identityChanges(was: CatalogError, now: CatalogError): Generator<Change> {
  if (!answersTo(was, now) || !answersTo(now, was)) {
    const mend = answersTo(was, now)
      ? `keep the old identity with ${asAlias(was, now)}`
      : `restore it and release ${asAlias(now, was)} first, then swap the two`;
    const text = `its identity changed from ${inWords(was)} to ${inWords(now)}, so peers will not match it; ${mend}`;
    const place =
      was.domain === now.domain
        ? { option: optionPath("reason") }
        : { desc: now.desc.file, option: [domainOption.number] };
    yield { rule: "ERRWIRE_SAME_IDENTITY", ...place, text };
  }
  for (const alias of was.aliases.filter((each) => !answersTo(now, each))) {
    const text = `it lost the alias ${inWords(alias)}, which peers may send; keep ${asAlias(alias, now)}`;
    yield { rule: "ERRWIRE_ALIAS_NO_DELETE", option: optionPath("aliases"), text };
  }
}

function answersTo(error: CatalogError, identity: Identity): boolean {
  return identitiesOf(error).some((own) => isSameIdentity(own, identity));
}

function inWords({ domain, reason }: Identity): string {
  return `${JSON.stringify(reason)} of ${JSON.stringify(domain)}`;
}

function asAlias({ domain, reason }: Identity, owner: CatalogError): string {
  const otherDomain = domain === owner.domain ? "" : `domain: ${JSON.stringify(domain)}, `;
  return `aliases: {${otherDomain}reason: ${JSON.stringify(reason)}}`;
}

function* statusChanges(was: CatalogError, now: CatalogError): Generator<Change> {
  const [before, after] = [sentBy(was), sentBy(now)];
  const isInherited = now.parent !== undefined && codeIn(now) === undefined;
  const how = isInherited ? `, inherited from ${now.parent?.desc.name},` : "";

  if (before.code !== after.code) {
    const text =
      `its code${how} changed from ${codeName(before.code)} to ${codeName(after.code)}, and retries and handlers ` +
      `depend on it; set code: ${codeName(before.code)}, and declare a new error for the other code`;
    const source = isInherited ? "parent" : now.code === undefined ? "httpStatus" : "code";
    yield { rule: "ERRWIRE_SAME_CODE", option: optionPath(source), text };
  }

  // A status that only follows the code is the code's change.
  if (before.httpStatus === undefined && after.httpStatus === undefined) return;
  const [from, to] = [before, after].map(({ code, httpStatus }) => httpStatus ?? httpStatusFor(code));
  if (from !== to) {
    const text =
      `its HTTP status${how} changed from ${from} to ${to}, and callers over HTTP depend on it; ` +
      `set http_status: ${from}, and declare a new error for the other status`;
    yield {
      rule: "ERRWIRE_SAME_HTTP_STATUS",
      option: optionPath(isInherited ? "parent" : "httpStatus"),
      text,
    };
  }
}

function* parentChanges(was: CatalogError, now: CatalogError, successors: Successors): Generator<Change> {
  const expected = was.parent && (successors.get(was.parent) ?? was.parent);
  if (now.parent === expected) return;
  const [from, to] = [expected, now.parent].map((parent) => parent?.desc.typeName ?? "none");
  const text =
    `its parent changed from ${from} to ${to}, so other handlers match it; ` +
    `${expected ? `keep parent: "${from}"` : "remove the parent"}, and declare a new error for the new meaning`;
  yield { rule: "ERRWIRE_SAME_PARENT", option: optionPath("parent"), text };
}

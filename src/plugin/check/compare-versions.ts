import { domain as domainOption, throws as throwsOption } from "../../../gen/errwire/v1/options_pb.js";
import { ancestorsOf, type CatalogError } from "../catalog/catalog.js";
import { placeOf } from "../catalog/problems.js";
import { compareErrors } from "./compare-errors.js";
import { compareFields } from "./compare-fields.js";
import type { Finding } from "./rules.js";
import { findSuccessors, type Successors } from "./successors.js";
import type { CatalogVersion } from "./version.js";

/** The changes after which a peer of one version would misread a peer of the other. */
export function compareVersions(earlier: CatalogVersion, current: CatalogVersion): Finding[] {
  const successors = findSuccessors(earlier.errors, current.errors);
  return [
    ...removedErrors(earlier, current, successors),
    ...[...successors].flatMap(([was, now]) => [
      ...compareErrors(was, now, successors),
      ...compareFields(was, now),
    ]),
    ...shortenedLists(earlier, current, successors),
  ];
}

function* removedErrors(
  earlier: CatalogVersion,
  current: CatalogVersion,
  successors: Successors,
): Generator<Finding> {
  const continued = new Set(successors.values());
  for (const before of earlier.catalog.files) {
    const { name } = before.desc.proto;
    const file = current.registry.getFile(name);
    // A file that is no longer imported has lost nothing.
    if (!file && earlier.imports.has(name)) continue;
    const removed = before.errors.filter((error) => !successors.has(error));
    const added = (file && current.catalog.byFile.get(file)?.errors)?.filter((each) => !continued.has(each));
    for (const [i, { desc: was, reason, domain }] of removed.entries()) {
      const message = current.registry.getMessage(was.typeName);
      // Where as many errors came as went, they were probably renamed.
      const renamed = added?.length === removed.length ? added[i] : undefined;
      const gone = `the error ${reason} of ${domain}, once at ${placeOf(was)}, is gone, but peers still use it`;
      const mend = message
        ? "give the message its option (errwire.v1.error) again"
        : `keep it, marked as deprecated, or if its message was renamed, set reason: "${reason}" there`;
      const desc = message ?? renamed?.desc ?? file;
      const option = desc === file ? [domainOption.number] : undefined;
      yield { rule: "ERRWIRE_ERROR_NO_DELETE", desc, option, was, text: `${gone}; ${mend}` };
    }
  }
}

/** A removed method is left to buf's own rules, and a removed error has been reported. */
function* shortenedLists(
  earlier: CatalogVersion,
  current: CatalogVersion,
  successors: Successors,
): Generator<Finding> {
  const lists = new Map(
    current.catalog.files
      .flatMap(({ services }) => services)
      .flatMap(({ methods }) => methods)
      .map(({ desc, throws }) => [desc, new Set(throws)]),
  );
  for (const service of earlier.catalog.files.flatMap(({ services }) => services)) {
    const methods = current.registry.getService(service.desc.typeName)?.methods;
    const byName = new Map(methods?.map((method) => [method.name, method]));
    for (const { desc: was, throws } of service.methods) {
      const desc = byName.get(was.name);
      if (!desc) continue;
      for (const error of throws.flatMap((each) => successors.get(each) ?? [])) {
        if (isCovered(error, lists.get(desc))) continue;
        const text =
          `it no longer lists ${error.desc.name}, which older servers still send; ` +
          `keep option (${throwsOption.typeName}) = "${error.desc.typeName}", or list its parent`;
        yield { rule: "ERRWIRE_THROWS_NO_DELETE", desc, was, text };
      }
    }
  }
}

function isCovered(error: CatalogError, list: ReadonlySet<CatalogError> = new Set()): boolean {
  return list.has(error) || ancestorsOf(error).some((ancestor) => list.has(ancestor));
}

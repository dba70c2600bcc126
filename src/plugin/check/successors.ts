import type { Identity } from "../../model/declaration.js";
import { type CatalogError, identitiesOf } from "../catalog/catalog.js";

/** What each error of the earlier version has become. One that was removed has no entry. */
export type Successors = ReadonlyMap<CatalogError, CatalogError>;

export function identityKey({ domain, reason }: Identity): string {
  return JSON.stringify([domain, reason]);
}

/** Peers know an error by its identity, so that counts before the name and the place of its message. */
export function findSuccessors(
  earlier: readonly CatalogError[],
  current: readonly CatalogError[],
): Successors {
  const byName = new Map(current.map((error) => [error.desc.typeName, error]));
  const byIdentity = new Map(
    current.flatMap((error) =>
      identitiesOf(error).map((identity) => [identityKey(identity), error] as const),
    ),
  );
  const earlierNames = new Set(earlier.map(({ desc }) => desc.typeName));

  const successors = new Map<CatalogError, CatalogError>();
  for (const error of earlier) {
    const owners = identitiesOf(error).map((identity) => byIdentity.get(identityKey(identity)));
    // An error that was there before and takes this identity is not this one under a new name.
    const renamed = owners[0] && !earlierNames.has(owners[0].desc.typeName) ? owners[0] : undefined;
    const successor = renamed ?? byName.get(error.desc.typeName) ?? owners.find(Boolean);
    if (successor) successors.set(error, successor);
  }
  return successors;
}

import type { FileRegistry } from "@bufbuild/protobuf";
import type { CheckedFile } from "../../../gen/buf/plugin/check/v1/check_pb.js";
import type { Catalog, CatalogError } from "../catalog/catalog.js";
import { type Problem, Problems } from "../catalog/problems.js";
import { readCatalog } from "../catalog/read-catalog.js";
import { registryOf } from "../catalog/registry-of.js";

/** One side of a comparison. A catalog with problems is compared as far as it could be read. */
export interface CatalogVersion {
  readonly registry: FileRegistry;
  /** The names of the files that are there only because another imports them. */
  readonly imports: ReadonlySet<string>;
  readonly catalog: Catalog;
  readonly errors: readonly CatalogError[];
  readonly problems: readonly Problem[];
}

export function readVersion(files: readonly CheckedFile[]): CatalogVersion {
  const registry = registryOf(files.flatMap(({ proto }) => proto ?? []));
  const imports = new Set(files.flatMap(({ proto, isImport }) => (proto && isImport ? proto.name : [])));
  const problems = new Problems();
  const catalog = readCatalog(registry, problems, imports);
  const errors = catalog.files.flatMap((file) => file.errors);
  return { registry, imports, catalog, errors, problems: problems.list };
}

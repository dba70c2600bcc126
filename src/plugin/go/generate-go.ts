import type { Catalog, CatalogFile, GeneratedFile } from "../catalog/catalog.js";
import type { Parameters } from "../parameters.js";
import { goFileName } from "./names.js";
import { selfContainedGo } from "./self-contained.js";
import { thinGo } from "./thin.js";

export function generateGo(file: CatalogFile, _catalog: Catalog, parameters: Parameters): GeneratedFile {
  const { runtime } = parameters;
  const content =
    runtime === undefined ? selfContainedGo(file, parameters) : thinGo(file, parameters, runtime);
  return { name: goFileName(file.desc, parameters), content };
}

import { existsSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Makes the checkout importable by name. A `file:` dependency would copy its ranges into this lock file. */
export function setup() {
  const link = new URL("node_modules/errwire", import.meta.url);
  if (!existsSync(link)) symlinkSync(fileURLToPath(new URL("../..", import.meta.url)), link, "junction");
}

import { type Declared, fileOf, positionOf } from "./source-info.js";

/** Why nothing is generated. Its message is for the user. */
export class Refusal extends Error {}

/** Collects what is wrong with a catalog, so that one run tells all of it. */
export class Problems {
  readonly #lines: string[] = [];

  /** `text` says what is wrong and how to mend it. `option` is a path below the options of `desc`. */
  add(desc: Declared, text: string, option?: readonly number[]): void {
    const { proto } = fileOf(desc);
    const name =
      desc.kind === "field" || desc.kind === "rpc" ? `${desc.parent.name}.${desc.name}` : desc.name;
    this.#lines.push(`${proto.name}${positionOf(desc, option)}: ${name}: ${text}`);
  }

  throwIfAny(): void {
    if (this.#lines.length > 0) throw new Refusal(this.#lines.join("\n"));
  }
}

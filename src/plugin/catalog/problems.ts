import { type Declared, fileOf, positionOf } from "./source-info.js";

/** Why nothing is generated. Its message is for the user. */
export class Refusal extends Error {}

/** Something that is wrong with a catalog. */
export interface Problem {
  readonly desc: Declared;
  /** What is wrong, and how to mend it. */
  readonly text: string;
  /** A path below the options of `desc`. */
  readonly option?: readonly number[] | undefined;
}

/** Collects the problems, so that one run tells all of them. */
export class Problems {
  readonly list: Problem[] = [];

  add(desc: Declared, text: string, option?: readonly number[]): void {
    this.list.push({ desc, text, option });
  }

  throwIfAny(): void {
    const lines = this.list.map(
      ({ desc, text, option }) => `${placeOf(desc, option)}: ${shortNameOf(desc)}: ${text}`,
    );
    if (lines.length > 0) throw new Refusal(lines.join("\n"));
  }
}

/** "shop/v1/shop.proto:12:1" */
export function placeOf(desc: Declared, option?: readonly number[]): string {
  return fileOf(desc).proto.name + positionOf(desc, option);
}

export function shortNameOf(desc: Declared): string {
  return desc.kind === "field" || desc.kind === "rpc" ? `${desc.parent.name}.${desc.name}` : desc.name;
}

import type { DescEnum, DescMessage } from "@bufbuild/protobuf";

/** Hands out the names of one namespace, so that no two things share one and none is reserved. */
export class Scope {
  readonly #taken: Set<string>;
  readonly #names = new Map<unknown, string>();
  readonly #suffix: string;

  constructor(reserved: Iterable<string>, suffix: string) {
    this.#taken = new Set(reserved);
    this.#suffix = suffix;
  }

  /** The thing's name. The first call decides it: `wanted`, with the suffix added until it is free. */
  name(thing: unknown, wanted: string): string {
    let name = this.#names.get(thing);
    if (name !== undefined) return name;
    name = wanted;
    while (this.#taken.has(name)) name += this.#suffix;
    this.#taken.add(name);
    this.#names.set(thing, name);
    return name;
  }
}

/** Outer_Inner for a nested type. */
export function flatName({ name, parent }: DescMessage | DescEnum): string {
  return parent ? `${flatName(parent)}_${name}` : name;
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

import { Builtin } from "../../gen/codec.js";
import { define, isObject, NONE } from "../base/safe.js";
import { builtinClass, defaultName } from "./builtin.js";
import { attachLink, blankError, lightError, showIdentity } from "./error-object.js";
import type { Link } from "./link.js";

/** Only the outermost links of a received error become errors of the engine's own. */
const MAX_NATIVE = 20_000;

/**
 * Takes a received error's place in a walk, since an `Error` is dear to make and most questions need
 * none. Its `cause`, and its link's other children, are stand-ins too until `toError` is called.
 */
export class StandIn {
  builtin: number = Builtin.UNSPECIFIED;
  /** Undefined for the one that its identity or class gives. */
  name: string | undefined;
  /** Another library's own code, such as "ENOENT". */
  code: unknown;
  cause: unknown;
  #error: Error | undefined;
  readonly #family: readonly StandIn[];

  /** `family` gathers the stand-ins of one received error, each after those below it. */
  constructor(
    readonly link: Link,
    family: StandIn[] = [],
  ) {
    family.push(this);
    this.#family = family;
  }

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: unknown): value is StandIn {
    return isObject(value) && #error in value;
  }

  get message(): string {
    return this.link.message;
  }

  /** The real error once there is one, since whoever holds that may change it or throw it on. */
  get current(): Error | StandIn {
    return this.#error ?? this;
  }

  /** Makes the whole family's errors at once, so that no walk meets both forms of a link. */
  toError(): Error {
    if (this.#error) return this.#error;
    let above = this.#family.length;
    for (const member of this.#family) member.#error ??= member.#newError(--above < MAX_NATIVE);
    return this.toError();
  }

  #newError(isNative: boolean): Error {
    const { link, builtin } = this;
    const cause = realError(this.cause);
    const options = cause == null ? undefined : { cause };
    const error = (isNative ? blankError : lightError)<Error & Record<string, unknown>>(
      builtinClass(builtin),
      link.message,
      options,
    );
    const name = this.name ?? defaultName(link.claims, builtin);
    if (error.name !== name) define(error, "name", name);
    showIdentity(error, link);
    const fields = link.claims[0]?.fields;
    if (fields && Object.keys(fields).length > 0) error.fields = fields;
    if (this.code !== undefined) define(error, "code", this.code, true);

    link.members = realErrors(link.members);
    link.secondary = realErrors(link.secondary);
    link.passed &&= realErrors(link.passed);
    if (builtin === Builtin.SUPPRESSED_ERROR) {
      define(error, "error", link.members[0]);
      define(error, "suppressed", link.members[1]);
    } else if (link.members.length > 0 || builtin === Builtin.AGGREGATE_ERROR) {
      // Its owner may add to it, so it is never the shared empty list.
      if (link.members === NONE) link.members = [];
      define(error, "errors", link.members);
    }
    attachLink(error, link);
    return error;
  }
}

/** What a user may be handed in place of a value from a walk. */
export function realError(value: unknown): unknown {
  return StandIn.is(value) ? value.toError() : value;
}

function realErrors(values: readonly unknown[]): readonly unknown[] {
  return values.length === 0 ? NONE : values.map(realError);
}

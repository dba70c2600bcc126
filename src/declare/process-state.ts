import type { Settings } from "./configure.js";
import type { Declaration } from "./declaration.js";

interface ProcessState {
  settings: Settings;
  /** By the class's prototype, so that the class itself stays as its author wrote it. */
  readonly portables: WeakMap<object, Declaration>;
}

const KEY: unique symbol = Symbol.for("errwire.process");

function find(): ProcessState {
  const holder = globalThis as { [KEY]?: ProcessState };
  const state = holder[KEY] ?? { settings: {}, portables: new WeakMap() };
  Reflect.defineProperty(holder, KEY, { value: state });
  return state;
}

/** On the global object, since one process may load both the ES module and the CommonJS build. */
export const shared: ProcessState = find();

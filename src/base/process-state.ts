const KEY: unique symbol = /* @__PURE__ */ Symbol.for("errwire.process");

/**
 * The state that every copy of errwire in the process shares, as the caller's part of it. It is on the
 * global object, since one process may load both module formats, or two versions.
 */
export function processState<Part extends object>(): Part {
  // Every version counts on finding these two.
  const state = Reflect.get(globalThis, KEY) ?? { settings: {}, portables: new WeakMap() };
  Reflect.defineProperty(globalThis, KEY, { value: state });
  return state;
}

// Values that are read up to the limits.

import { test } from "vitest";
import { expectToSurvive } from "../support/any-value.js";
import { chain } from "../support/cases.js";

const endless = () => ({
  message: "again",
  get cause() {
    return endless();
  },
});
const everything = () => new Proxy({}, { get: everything, getPrototypeOf: everything, has: () => true });

const values = {
  "a proxy that has everything": everything,
  "an endless chain": endless,
  "a huge sparse join": () => Object.assign(new AggregateError([]), { errors: new Array(2 ** 32 - 1) }),
  "a chain 10,000 deep": () => chain(10_000),
};

test.each(Object.keys(values))("nothing throws or loops on %s", (name) => expectToSurvive(values[name]()));

import * as errwire from "errwire";
import { describe, expect, test } from "vitest";
import { blockSize, bytesOf } from "../support/wire.js";
import { answersOf, bytesIn, cases, known, optionsOf, received, typesOf } from "./node.js";
import { suite } from "./source/write.js";

const check = (err, answers) => expect(answersOf(err, answers)).toEqual(answers);

test("cases.json is what its source gives", () => {
  expect({ known, cases }).toEqual(suite);
});

describe.each(cases)("$name", ({ code, message, status, refused, answers, sends }) => {
  const bytes = () => bytesIn(status);

  test("is read", () => {
    check(received(code, message, bytes()), answers);
    if (refused) expect(() => errwire.decode(bytes())).toThrow(errwire.DecodeError);
  });

  for (const { servers, answers, topLevel, holds = [], lacks = [] } of sends) {
    test(`is sent on by ${JSON.stringify(servers)}`, () => {
      let err = received(code, message, bytes());
      let out: errwire.StatusLike;
      for (const server of servers) {
        out = errwire.toStatus(err, optionsOf(server));
        err = received(out.code, out.message, out.details.length > 0 ? bytesOf(out) : undefined);
        expect(blockSize(err)).toBeLessThanOrEqual(server.maxBytes ?? 4096);
      }
      check(err, answers);
      if (topLevel) expect(typesOf(out.details)).toEqual(topLevel);
      const written = Buffer.from(bytesOf(out));
      expect([...holds, ...lacks].filter((text) => written.includes(text))).toEqual(holds);
    });
  }
});

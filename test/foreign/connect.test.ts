import { ConnectError } from "@connectrpc/connect";
import { Code, codeOf, decode, encode } from "errwire";
import { toResponse } from "errwire/http";
import { expect, test } from "vitest";

test.each([0, 404, -1, Number.NaN])("a ConnectError with the code %d is UNKNOWN, never a success", (code) => {
  const err = new ConnectError("x", code);
  const { status } = toResponse(err, { onError() {} });
  expect([codeOf(err), codeOf(decode(encode(err))), status]).toEqual([Code.UNKNOWN, Code.UNKNOWN, 500]);
});

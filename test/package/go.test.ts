import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../support/run.js";
import { blocksOf, folder, follow, setUp } from "./follow.js";

const sh = (text) => ({ kind: "sh", text });
const go = (text) => ({ kind: "go", text });

describe("docs/go.md", { timeout: 600_000 }, () => {
  const steps = blocksOf("go", "Steps");
  const shown = steps.pop().text;
  const shop = join(folder, "shop");

  test("prints what the page shows", () => {
    expect(follow([...setUp, ...steps], shop)).toBe(shown);
  });

  test("makes modules that start in one program", () => {
    const renamed = [...setUp, ...steps].map(({ kind, text }) => ({
      kind,
      text: text.replaceAll("shop", "stock"),
    }));
    follow(renamed, join(folder, "stock"));
    const both = go(`// both.go
package main

import (
  "errors"
  "fmt"

  "errwire"
  stockv1 "example.com/stock/gen/stock/v1"
)

func init() {
  fmt.Println(errors.Is(errwire.FromError((&stockv1.SoldOut{}).GRPCStatus().Err()), &stockv1.ItemGone{}))
}`);
    const link = sh("go mod edit -replace example.com/stock=../stock; go mod tidy; go run .; go mod vendor");
    expect(follow([both, link], shop)).toBe(`true\n${shown}`);
  });

  test("works with a copy of the package under another path", () => {
    const script = `rm -r vendor both.go
      cp -r node_modules/errwire/runtime/go copy
      sed -i 's|^module errwire|module example.com/errs|' copy/go.mod
      sed -i -E 's|^\\t"errwire([/"])|\\t"example.com/errs\\1|' main.go $(find copy -name '*.go')
      sed -i 's|runtime=errwire|runtime=example.com/errs|
        s|paths=source_relative }|[paths=source_relative, Merrwire/v1/options.proto=example.com/errs/v1] }|' buf.gen.yaml
      go mod edit -dropreplace errwire -droprequire errwire -droprequire example.com/stock -replace example.com/errs=./copy
      npx buf generate; go mod tidy; go run .`;
    expect(follow([sh(script)], shop)).toBe(shown);
    expect(readFileSync(join(shop, "go.mod"), "utf8")).not.toMatch(/^\s*(require )?errwire /m);
  });
});

test("the released recipe runs as written, and links beside the package", { timeout: 600_000 }, () => {
  const [, section] = run("git", ["show", "e606ed2:docs/other-languages.md"]).split(/^## /m);
  const steps = [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, kind, text]) => ({ kind, text }));
  const shown = steps.pop().text;
  const cwd = join(folder, "released");
  expect(follow([...setUp, ...steps], cwd)).toBe(shown);

  const adopt = sh(`go mod edit -replace errwire=./node_modules/errwire/runtime/go
    sed -i 's|"net"|"net"; "errwire"|
      s|grpc.NewServer()|grpc.NewServer(grpc.UnaryInterceptor(errwire.UnaryServerInterceptor(errwire.Options{})))|
      s|shopv1.ShopUnaryInterceptor|errwire.UnaryClientInterceptor()|' main.go
    go mod tidy; go run .`);
  expect(follow([adopt], cwd)).toBe(shown);
});

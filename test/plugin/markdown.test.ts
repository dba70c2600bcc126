import { join, posix } from "node:path";
import { marked } from "marked";
import { expect, test } from "vitest";
import { generatorFor } from "./generator.js";
import { error, proto } from "./proto-text.js";
import { catalogFor, layOut, readTree, root } from "./workspace.js";

const MARKUP = [
  "<script>alert(1)</script> <!-- a --> &amp; <https://example.com>",
  "[a](javascript:b) ![c](d) [^e] https://example.com www.example.com a@example.com",
  "*a* __b__ _c_ d_e ~~f~~ `g` $h$ {{ i }} | j \\| k \\",
  ...["# a", "> a", "- a", "+ a", "1. a", "2) a", "---", "===", "```", "~~~", "[a]: b", ":-: | -", "a #"],
];

const folder = join(root, "test/plugin/build/markdown");
layOut(folder, {
  ...catalogFor("receiver"),
  ...readTree(join(root, "test/plugin/proto/waiting")),
  "marks/(a) b.proto": proto(
    "marks",
    MARKUP.flatMap((text, i) => {
      const literal = JSON.stringify(text);
      const field = `\n// ${text}\nstring a = 1 [json_name = ${JSON.stringify(`a ${text}`)}];`;
      const option = `user_message: ${literal} aliases: {reason: ${literal}}`;
      return ["// before", `//     ${text}`, "//", `// ${text}`, error(`Marked${i}`, option, field)];
    }),
  ),
  "marks/child.proto": proto("marks", ['import "marks/(a) b.proto";', error("Child", 'parent: "Marked0"')]),
});
const pages = generatorFor(folder)("target=markdown");

const sectionOf = (page, title) =>
  pages[page].split(/^(?=## )/m).find((text) => text.startsWith(`## ${title}\n`));

test("an error has all that a caller needs", () => {
  expect(sectionOf("base/v1/errors_errwire.md", "`MISSING`")).toBe(`## \`MISSING\`

What was asked for is not there.

- Domain: \`base.example.com\`
- Reason: \`MISSING\`
- Code: \`NOT_FOUND\`
- HTTP status: 404
- Message: missing
- User message: We could not find that.
- Declared as: \`base.v1.Missing\`

| Field | Type | Description |
| --- | --- | --- |
| \`sku\` | \`string\` | What was looked for. |
| \`shelf\` | \`int32\` |  |
`);
});

test("a child shows what it inherits, and fields have their JSON names", () => {
  const queued = sectionOf("shop/v1/waiting_errwire.md", "`QUEUED`");
  expect(queued).toContain("- Code: `RESOURCE_EXHAUSTED`\n- HTTP status: 429\n- Parent: [`BUSY`](#busy)\n");
  expect(queued).toContain("- Retry after: 1500 ms\n");
  expect(sectionOf("shop/v1/shop_errwire.md", "`SOLD_OUT`")).toContain("| `leftInStock` | `int32` |");
  expect(sectionOf("shop/v1/shop_errwire.md", "Enum `base.v1.Tier`")).toContain(
    "| `TIER_GOLD` | Pays the most. |",
  );
});

test("each method has its list", () => {
  const service = sectionOf("shop/v1/shop_errwire.md", "Service `shop.v1.ShopService`");
  expect(service).toContain("| `Buy` | [`SOLD_OUT`](#sold_out), [`ITEM_GONE`](#item_gone), [`HTTP_TIMEOUT`]");
  expect(service).toContain("| `Chat` | none listed |");
});

test("every link leads to an error", () => {
  const links = Object.entries(pages).flatMap(([page, text]) =>
    [...marked.parse(text).matchAll(/<a href="(.*?)#(.*?)"/g)].map(([, path, anchor]) => [
      path ? posix.join(page, "..", decodeURIComponent(path)) : page,
      anchor,
    ]),
  );
  expect(links).toContainEqual(["marks/(a) b_errwire.md", "marked0"]);
  expect(links.filter(([page, anchor]) => !sectionOf(page, `\`${anchor.toUpperCase()}\``))).toEqual([]);
});

const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'", "&amp;": "&" };

/** The start tags of rendered Markdown, and its texts. */
function rendered(markdown) {
  const html = marked.parse(markdown);
  const texts = html.split(/<.*?>/).map((text) => text.replace(/&.*?;/g, (entity) => ENTITIES[entity]));
  return { tags: html.match(/<\w+/g).join(""), texts };
}

const PLAIN_TAGS = /^<h2<code<p<p<ul(<li(<code)*)+<table<thead<tr<th<th<th<tbody<tr<td<td<code<td$/;

test.each(MARKUP.map((text, i) => [text, i]))("%s stays text", (text, i) => {
  const { tags, texts } = rendered(sectionOf("marks/(a) b_errwire.md", `\`MARKED${i}\``));
  expect(tags).toMatch(PLAIN_TAGS);
  expect(texts).toEqual(
    expect.arrayContaining([`before\n${text}`, text, `User message: ${text}`, JSON.stringify(`a ${text}`)]),
  );
});

test("what cannot be seen is spelled out", () => {
  const page = pages["odd/text/text_errwire.md"];
  expect(page).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}\u2028]/u);
  expect(page).toContain("u202e");
});

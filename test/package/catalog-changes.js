// Changes to a catalog. A version is a file's lines, from line 5 on, or a function from its package to its files.
import { error, proto } from "../plugin/proto-text.js";

const gone = (option, body) => error("Gone", option, body);
const fields = (...lines) => [gone("", `\n${lines.join("\n")}`)];
const kinds = (name, values) => `enum ${name} { ${values.map((value, i) => `${value} = ${i};`).join(" ")} }`;

const service = (...names) => [
  gone(),
  error("Lost", 'parent: "Gone"'),
  error("Late"),
  `service Shop { rpc Buy(Gone) returns (Gone) { ${names.map((name) => `option (errwire.v1.throws) = "${name}";`).join(" ")} } }`,
];

/** The error Gone in the domain "<prefix>.<package>", with an alias in another such domain. */
const inDomain = (prefix, alias) => (name) => ({
  "a.proto": proto(
    name,
    [gone(alias ? `aliases: {domain: "${alias}.${name}", reason: "GONE"}` : "")],
    `option (errwire.v1.domain) = "${prefix}.${name}";`,
  ),
});

const inTwoFiles = (first, second, head) => (name) => ({
  "a.proto": proto(name, first),
  "b.proto": proto(name, second, head),
});

const withImportedParent = (option, own) => (name) =>
  inTwoFiles([`import "${name}/b.proto";`, error("Lost", `parent: "Gone" ${own}`)], [gone(option)])(name);

/**
 * `unsafe` is refused with exactly the findings in `found`: the rule, the file and line, and a piece of the text.
 * `safe` lists later versions, each of which passes against the one before it.
 */
export const CHANGES = {
  "add a field": {
    before: fields("int32 left = 1;", 'reserved "old_count";'),
    unsafe: fields("int32 left = 1;", "string oldCount = 2;"),
    found: [["FIELD_NO_REUSE", "a.proto:7", 'its JSON name "oldCount" was that of the reserved old_count']],
    safe: [fields("int32 left = 1;", "string sku = 2;", 'reserved "old_count";')],
  },
  "remove a field, and reuse its JSON name with another type": {
    before: fields("int32 left = 1;"),
    unsafe: fields('string side = 2 [json_name = "left"];'),
    found: [["FIELD_NO_REUSE", "a.proto:6", "give it another name or json_name"]],
    safe: [fields("string side = 2;"), fields("bool other = 2;"), fields()],
  },
  "remove a field, and reuse its JSON name with its type": {
    before: fields("int32 left = 1;"),
    unsafe: fields("reserved 1;", 'int32 margin = 2 [json_name = "left"];'),
    found: [["FIELD_NO_REUSE", "a.proto:7", "was that of Gone.left"]],
    safe: [fields('reserved 1; reserved "left";', "int32 margin = 2;")],
  },
  "reuse the JSON name of a parent's field": {
    before: [gone("", "int32 left = 1;"), error("Lost", 'parent: "Gone"')],
    unsafe: [gone(), error("Lost", 'parent: "Gone"', "string left = 1;")],
    found: [["FIELD_NO_REUSE", "a.proto:6", "was that of Gone.left"]],
    safe: [[gone(), error("Lost", 'parent: "Gone"', "int32 left = 1;")]],
  },
  "reuse the JSON name of a child's field": {
    before: [gone(), error("Lost", 'parent: "Gone"', "string left = 1;")],
    unsafe: [gone("", "int32 left = 1;"), error("Lost", 'parent: "Gone"')],
    found: [["FIELD_NO_REUSE", "a.proto:5", "was that of Lost.left"]],
    safe: [[gone("", "string left = 1;"), error("Lost", 'parent: "Gone"')]],
  },
  "rename a field": {
    before: fields("int32 left = 1;"),
    unsafe: fields("int32 in_stock = 1;"),
    found: [["FIELD_SAME_JSON_NAME", "a.proto:6", 'keep [json_name = "left"]']],
    safe: [
      fields('int32 in_stock = 1 [json_name = "left"];', 'reserved "left";'),
      fields('int32 in_stock = 2 [json_name = "left"];'),
      fields('int32 count = 3 [json_name = "left"];'),
    ],
  },
  "swap two JSON names": {
    before: fields("int32 low = 1;", "int32 high = 2;"),
    unsafe: fields('int32 low = 1 [json_name = "high"];', 'int32 high = 2 [json_name = "low"];'),
    found: [
      ["FIELD_SAME_JSON_NAME", "a.proto:6", 'from "low" to "high"'],
      ["FIELD_SAME_JSON_NAME", "a.proto:7", 'from "high" to "low"'],
    ],
    safe: [fields("int32 high = 1;", "int32 low = 2;")],
  },
  "change a field's type": {
    before: fields("int32 a = 1;", "int32 b = 2;", "int32 c = 3;", "string d = 4;", "string e = 5;"),
    unsafe: fields("string a = 1;", "int64 b = 2;", "uint32 c = 3;", "repeated string d = 4;", "Gone e = 5;"),
    found: [
      ["FIELD_SAME_TYPE", "a.proto:6", "from int32 to string"],
      ["FIELD_SAME_TYPE", "a.proto:7", "from int32 to int64"],
      ["FIELD_SAME_TYPE", "a.proto:8", "from int32 to uint32"],
      ["FIELD_SAME_TYPE", "a.proto:9", "from string to repeated string"],
      ["FIELD_SAME_TYPE", "a.proto:10", "add a new field"],
    ],
    safe: [fields("sint32 a = 1;", "sfixed32 b = 2;", "optional int32 c = 3;", "repeated string list = 6;")],
  },
  "rename an enum's value": {
    before: [kinds("Kind", ["NONE", "GOLD"]), gone("", "Kind kind = 1;")],
    unsafe: [kinds("Kind", ["NONE", "GILT"]), gone("", "Kind kind = 1;")],
    found: [["ENUM_VALUE_NO_DELETE", "a.proto:6", "lost GOLD"]],
    safe: [[kinds("Kind", ["NONE", "GILT", "GOLD"]), gone("", "Kind kind = 1;")]],
  },
  "give a field another enum": {
    before: [kinds("Kind", ["NONE", "GOLD"]), gone("", "Kind kind = 1;")],
    unsafe: [kinds("Size", ["SMALL"]), gone("", "Size kind = 1;")],
    found: [["FIELD_SAME_TYPE", "a.proto:6", "keep the type"]],
    safe: [[kinds("Tier", ["NONE", "GOLD"]), gone("", "Tier kind = 1;")]],
  },
  "remove an error": {
    before: [gone(), error("Lost")],
    unsafe: [gone()],
    found: [["ERROR_NO_DELETE", "a.proto:4", "keep it, marked as deprecated"]],
    safe: [[error("Fresh"), gone(), error("Lost", "", "option deprecated = true;")]],
  },
  "make an error a plain message": {
    before: [gone()],
    unsafe: ["message Gone {}"],
    found: [["ERROR_NO_DELETE", "a.proto:5", "give the message its option"]],
    safe: [[gone(), "message Plain {}"], [gone()]],
  },
  "rename a message": {
    before: [gone(), error("Lost", 'parent: "Gone"')],
    unsafe: [gone(), error("Missing", 'parent: "Gone"')],
    found: [["ERROR_NO_DELETE", "a.proto:6", 'set reason: "LOST"']],
    safe: [
      [error("Away", 'reason: "GONE"'), error("Missing", 'reason: "LOST" parent: "Away"')],
      [error("Absent", 'reason: "GONE"'), error("Lost", 'parent: "Absent"'), error("Away", "code: ABORTED")],
    ],
  },
  "nest a message": {
    before: [gone("code: NOT_FOUND")],
    unsafe: ["message Cart {", gone("code: ABORTED"), "}"],
    found: [["SAME_CODE", "a.proto:6", "set code: NOT_FOUND"]],
    safe: [["message Cart {", gone("code: NOT_FOUND"), "}"], [gone("code: NOT_FOUND")]],
  },
  "move a message to another file": {
    before: inTwoFiles([gone()], []),
    unsafe: inTwoFiles([], [gone()], 'option (errwire.v1.domain) = "moved.example.com";'),
    found: [["SAME_IDENTITY", "b.proto:4", 'aliases: {domain: "moved.example.com", reason: "GONE"}']],
    safe: [inTwoFiles([], [gone()])],
  },
  "change a reason": {
    before: [gone()],
    unsafe: [gone('reason: "AWAY"')],
    found: [["SAME_IDENTITY", "a.proto:5", 'release aliases: {reason: "AWAY"} first']],
    safe: [[gone('aliases: {reason: "AWAY"}')], [gone('reason: "AWAY" aliases: {reason: "GONE"}')]],
  },
  "swap in an alias that receivers lack": {
    before: [gone()],
    unsafe: [gone('reason: "AWAY" aliases: {reason: "GONE"}')],
    found: [["SAME_IDENTITY", "a.proto:5", "then swap the two"]],
    safe: [[gone('reason: "GONE"')]],
  },
  "swap, and drop the old identity": {
    before: [gone('aliases: {reason: "AWAY"}')],
    unsafe: [error("Away")],
    found: [["SAME_IDENTITY", "a.proto:5", 'keep the old identity with aliases: {reason: "GONE"}']],
    safe: [[error("Away", 'aliases: {reason: "GONE"}')]],
  },
  "swap the reasons of two errors": {
    before: [gone(), error("Lost")],
    unsafe: [gone('reason: "LOST"'), error("Lost", 'reason: "GONE"')],
    found: [
      ["SAME_IDENTITY", "a.proto:5", 'from "GONE"'],
      ["SAME_IDENTITY", "a.proto:6", 'from "LOST"'],
    ],
    safe: [[error("Lost"), gone()]],
  },
  "change a file's domain": {
    before: inDomain("old"),
    unsafe: inDomain("new"),
    found: [["SAME_IDENTITY", "a.proto:4", 'aliases: {domain: "new.']],
    safe: [inDomain("old", "new"), inDomain("new", "old")],
  },
  "move an alias to another error": {
    before: [gone('aliases: {reason: "AWAY"}'), error("Lost")],
    unsafe: [gone(), error("Lost", 'aliases: {reason: "AWAY"}')],
    found: [["ALIAS_NO_DELETE", "a.proto:5", 'keep aliases: {reason: "AWAY"}']],
    safe: [[gone('aliases: {reason: "ABSENT"} aliases: {reason: "AWAY"}'), error("Lost")]],
  },
  "change a code": {
    before: [gone("code: NOT_FOUND"), error("Lost")],
    unsafe: [gone("\ncode: ABORTED"), error("Lost", "code: NOT_FOUND")],
    found: [
      ["SAME_CODE", "a.proto:6", "from NOT_FOUND to ABORTED"],
      ["SAME_CODE", "a.proto:7", "from UNKNOWN to NOT_FOUND"],
    ],
    safe: [[gone("http_status: 404"), error("Lost", "code: UNKNOWN"), error("Fresh", "code: ABORTED")]],
  },
  "change a code that another file inherits": {
    before: withImportedParent("code: NOT_FOUND", ""),
    unsafe: withImportedParent("code: ABORTED", ""),
    found: [
      ["SAME_CODE", "a.proto:6", "inherited from Gone"],
      ["SAME_CODE", "b.proto:5", "set code: NOT_FOUND"],
    ],
    safe: [withImportedParent("code: NOT_FOUND", "code: NOT_FOUND")],
  },
  "change an HTTP status": {
    before: [gone("code: NOT_FOUND"), error("Late", "http_status: 504")],
    unsafe: [gone("code: NOT_FOUND http_status: 410"), error("Late", "http_status: 503")],
    found: [
      ["SAME_HTTP_STATUS", "a.proto:5", "set http_status: 404"],
      ["SAME_CODE", "a.proto:6", "from DEADLINE_EXCEEDED to UNAVAILABLE"],
      ["SAME_HTTP_STATUS", "a.proto:6", "from 504 to 503"],
    ],
    safe: [[gone("code: NOT_FOUND http_status: 404"), error("Late", "code: DEADLINE_EXCEEDED")]],
  },
  "lose an inherited HTTP status": {
    before: [gone("http_status: 410"), error("Lost", 'parent: "Gone"')],
    unsafe: [gone("http_status: 410"), error("Lost", 'parent: "Gone" code: NOT_FOUND')],
    found: [["SAME_HTTP_STATUS", "a.proto:6", "from 410 to 404"]],
    safe: [[gone("http_status: 410"), error("Lost", 'parent: "Gone" http_status: 410')]],
  },
  "add, remove or replace a parent": {
    before: [gone(), error("One"), error("Two", 'parent: "Gone"'), error("Six", 'parent: "Gone"')],
    unsafe: [gone(), error("One", 'parent: "Gone"'), error("Two"), error("Six", 'parent: "One"')],
    found: [
      ["SAME_PARENT", "a.proto:6", "remove the parent"],
      ["SAME_PARENT", "a.proto:7", "to none"],
      ["SAME_PARENT", "a.proto:8", "keep parent:"],
    ],
    safe: [
      [
        gone('aliases: {reason: "AWAY"}'),
        error("One"),
        ...["Two", "Six", "Fresh"].map((name) => error(name, 'parent: "Gone"')),
      ],
    ],
  },
  "take an error out of a method's list": {
    before: service("Lost", "Late"),
    unsafe: service("Lost"),
    found: [["THROWS_NO_DELETE", "a.proto:8", "no longer lists Late"]],
    safe: [service("Late", "Lost", "Gone"), service("Gone", "Late")],
  },
  "narrow a method's list to a child": {
    before: service("Gone"),
    unsafe: service("Lost"),
    found: [["THROWS_NO_DELETE", "a.proto:8", "no longer lists Gone"]],
    safe: [service("Lost", "Gone", "Late")],
  },
  "empty a method's list": {
    before: service("Late"),
    unsafe: service(),
    found: [["THROWS_NO_DELETE", "a.proto:8", "keep option (errwire.v1.throws)"]],
    safe: [service("Late", "Late")],
  },
  "reword a text, or change the delay": {
    before: [gone('message: "a" user_message: "b" retry_after_ms: 1', "int32 left = 1;")],
    found: [],
    safe: [[gone('message: "{left}" user_message: "{left}" retry_after_ms: 2', "int32 left = 1;")], [gone()]],
  },
};

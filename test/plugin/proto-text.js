// Small .proto files as text.

/** A file whose own lines start at line 5. */
export function proto(name, lines, head = `option (errwire.v1.domain) = "${name}.example.com";`) {
  return `syntax = "proto3";\npackage ${name};\nimport "errwire/v1/options.proto";\n${head}\n${lines.join("\n")}\n`;
}

export function error(name, option = "", body = "") {
  return `message ${name} { option (errwire.v1.error) = {${option}}; ${body} }`;
}

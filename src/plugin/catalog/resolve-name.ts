import type { DescFile, DescMessage, DescService, FileRegistry } from "@bufbuild/protobuf";

/**
 * The message that `name` means inside `scope`, or why there is none. As for a field's type, the
 * innermost scope wins, a leading dot starts at the root, and the message's file must be imported.
 */
export function resolveName(
  name: string,
  scope: DescMessage | DescService,
  registry: FileRegistry,
): DescMessage | string {
  const outer = scope.typeName.split(".");
  const candidates = name.startsWith(".")
    ? [name.slice(1)]
    : [...outer.map((_, i) => [...outer.slice(0, outer.length - i), name].join(".")), name];
  const found = candidates.flatMap((candidate) => registry.getMessage(candidate) ?? []);
  const visible = [scope.file, ...scope.file.dependencies.flatMap(withPublicImports)];
  const message = found.find(({ file }) => visible.includes(file));
  if (message) return message;
  return found[0]
    ? `is in a file that is not imported; add: import "${found[0].file.proto.name}";`
    : "does not exist; check the spelling, import its file, and put the package before a name from another";
}

function withPublicImports(file: DescFile): DescFile[] {
  const passedOn = file.proto.publicDependency.flatMap((index) => file.dependencies[index] ?? []);
  return [file, ...passedOn.flatMap(withPublicImports)];
}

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
  const message = found.find(({ file }) => visibleFrom(scope.file).has(file));
  if (message) return message;
  return found[0]
    ? `is in a file that is not imported; add: import "${found[0].file.proto.name}";`
    : "does not exist; check the spelling, import its file, and put the package before a name from another";
}

const visibleFiles = new WeakMap<DescFile, ReadonlySet<DescFile>>();

function visibleFrom(file: DescFile): ReadonlySet<DescFile> {
  const visible = visibleFiles.get(file) ?? withPublicImports(file.dependencies).add(file);
  visibleFiles.set(file, visible);
  return visible;
}

function withPublicImports(imports: readonly DescFile[]): Set<DescFile> {
  const files = new Set(imports);
  // The loop also visits what it adds.
  for (const { proto, dependencies } of files) {
    for (const passedOn of proto.publicDependency.flatMap((i) => dependencies[i] ?? [])) files.add(passedOn);
  }
  return files;
}

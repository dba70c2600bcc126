import { create, createFileRegistry, type FileRegistry } from "@bufbuild/protobuf";
import { Edition, type FileDescriptorProto, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

/** The files of a request, in any order. */
export function registryOf(protos: readonly FileDescriptorProto[]): FileRegistry {
  const unplaced = new Map(protos.map((proto) => [proto.name, proto]));
  const importsFirst: FileDescriptorProto[] = [];
  const place = (name: string): void => {
    const proto = unplaced.get(name);
    if (!proto) return;
    unplaced.delete(name);
    for (const dependency of proto.dependency) place(dependency);
    // An older protobuf-es refuses edition 2024, which changes no default that a catalog reads.
    if (proto.edition > Edition.EDITION_2023) proto.edition = Edition.EDITION_2023;
    importsFirst.push(proto);
  };
  for (const { name } of protos) place(name);
  return createFileRegistry(create(FileDescriptorSetSchema, { file: importsFirst }));
}

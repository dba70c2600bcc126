import { create, type DescFile } from "@bufbuild/protobuf";
import {
  type Annotation,
  AnnotationSchema,
  type CheckRequest,
  type FileLocation,
  FileLocationSchema,
} from "../../../gen/buf/plugin/check/v1/check_pb.js";
import { shortNameOf } from "../catalog/problems.js";
import { type Declared, fileOf, locationAt, sourcePathOf } from "../catalog/source-info.js";
import { compareVersions } from "./compare-versions.js";
import type { Finding } from "./rules.js";
import { readVersion } from "./version.js";

/** descriptor.proto's numbers of a file's parts. */
const [PACKAGE, FILE_OPTIONS] = [2, 8];

/** What the rules that the request names have to say of its files. */
export function annotationsFor({ files, againstFiles, ruleIds }: CheckRequest): Annotation[] {
  const current = readVersion(files);
  const findings = [
    ...current.problems.map((problem): Finding => ({ rule: "ERRWIRE_CATALOG_VALID", ...problem })),
    ...compareVersions(readVersion(againstFiles), current),
  ];
  return findings.filter(({ rule }) => ruleIds.length === 0 || ruleIds.includes(rule)).map(toAnnotation);
}

function toAnnotation({ rule, desc, option, was, text }: Finding): Annotation {
  const subject = desc?.kind === "file" ? was : (desc ?? was);
  return create(AnnotationSchema, {
    ruleId: rule,
    message: subject ? `${shortNameOf(subject)}: ${text}` : text,
    ...(desc && { location: fileLocationOf(desc, option) }),
    ...(was && { againstLocation: fileLocationOf(was) }),
  });
}

function fileLocationOf(desc: Declared | DescFile, option: readonly number[] = []): FileLocation {
  if (desc.kind !== "file") {
    const fileName = fileOf(desc).proto.name;
    return create(FileLocationSchema, { fileName, sourcePath: sourcePathOf(desc, option) });
  }
  const sourcePath = [[FILE_OPTIONS, ...option], [PACKAGE]].find((path) => locationAt(desc, path)) ?? [];
  return create(FileLocationSchema, { fileName: desc.proto.name, sourcePath });
}

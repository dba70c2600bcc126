import {
  type DescMessage,
  type DescMethod,
  type DescService,
  type FileRegistry,
  getOption,
} from "@bufbuild/protobuf";
import { error as errorOption, throws as throwsOption } from "../../../gen/errwire/v1/options_pb.js";
import {
  ancestorsOf,
  type Catalog,
  type CatalogError,
  type CatalogService,
  type ErrorField,
  identitiesOf,
  inheritedField,
} from "./catalog.js";
import { type Problems, placeOf, shortNameOf } from "./problems.js";
import { type ErrorSource, errorSourcesIn, optionPath, readError } from "./read-error.js";
import { resolveName } from "./resolve-name.js";

interface Reader {
  readonly registry: FileRegistry;
  readonly errors: ReadonlyMap<DescMessage, CatalogError>;
  readonly problems: Problems;
}

/**
 * The errors of all the files. Where there are problems, nothing may be generated from the result.
 * Of two errors with one identity, the problem is that of the later one, and `imports` come first.
 */
export function readCatalog(
  registry: FileRegistry,
  problems: Problems,
  imports: ReadonlySet<string> = new Set(),
): Catalog {
  // Without errwire's options, an option with their number is somebody else's.
  if (!registry.getExtension(errorOption.typeName)) return { files: [], byFile: new Map() };
  const sorted = [...registry.files].sort((a, b) => (a.name < b.name ? -1 : 1));
  const sourcesByFile = new Map(sorted.map((file) => [file, errorSourcesIn(file)]));
  const sources = [...sourcesByFile.values()].flat();
  const errors = new Map(sources.map((source) => [source.desc, readError(source, problems)]));
  const reader = { registry, errors, problems };
  const all = [...errors.values()];
  const isImported = ({ desc }: CatalogError): boolean => imports.has(desc.file.proto.name);

  for (const source of sources) linkParent(source, reader);
  checkSharedFields(all, problems);
  checkIdentities([...all.filter(isImported), ...all.filter((error) => !isImported(error))], problems);
  const files = [...sourcesByFile]
    .map(([desc, own]) => ({
      desc,
      errors: parentsFirst(own.flatMap((source) => errors.get(source.desc) ?? [])),
      services: desc.services.flatMap((service) => readService(service, reader)),
    }))
    .filter((file) => file.errors.length + file.services.length > 0);
  return { files, byFile: new Map(files.map((file) => [file.desc, file])) };
}

/** No import leads back to its file, so a line of parents that has left the file does not return. */
function parentsFirst(errorsOfFile: readonly CatalogError[]): CatalogError[] {
  const unplaced = new Set(errorsOfFile);
  return errorsOfFile.flatMap((error) => {
    const line: CatalogError[] = [];
    for (let next: CatalogError | undefined = error; next && unplaced.delete(next); next = next.parent) {
      line.push(next);
    }
    return line.reverse();
  });
}

/** The error of that name, or why there is none. */
function findError(name: string, scope: DescMessage | DescService, reader: Reader): CatalogError | string {
  const found = resolveName(name, scope, reader.registry);
  if (typeof found === "string") return found;
  return reader.errors.get(found) ?? `is not an error; give ${found.typeName} the option (errwire.v1.error)`;
}

/** The link that would close a circle is not made, so that a walk through parents always ends. */
function linkParent({ desc, option: { parent: name } }: ErrorSource, reader: Reader): void {
  const error = reader.errors.get(desc);
  if (!error || name === "") return;
  const report = (text: string): void => reader.problems.add(error.desc, text, optionPath("parent"));
  const parent = findError(name, error.desc, reader);
  if (typeof parent === "string") {
    report(`the parent ${JSON.stringify(name)} ${parent}`);
    return;
  }
  const line = [parent, ...ancestorsOf(parent)];
  if (line.includes(error)) {
    const circle = [error, ...line].map(({ desc }) => desc.name).join(" -> ");
    report(`its parents form a circle, ${circle}; remove one of these parents`);
  } else {
    error.parent = parent;
  }
}

/** An ancestor reads its fields from the child's metadata, and in Python they share attributes. */
function checkSharedFields(errors: readonly CatalogError[], problems: Problems): void {
  const contested = contestedNames(errors.flatMap(({ fields }) => fields));
  for (const error of errors) {
    for (const field of error.fields) {
      const { name, jsonName } = field.desc;
      if (!contested.has(name) && !contested.has(jsonName)) continue;
      const other = inheritedField(error, ({ desc }) => desc.name === name || desc.jsonName === jsonName);
      if (other && shapeOf(other) !== shapeOf(field)) {
        problems.add(
          field.desc,
          `it differs from ${shortNameOf(other.desc)}, which is read from it; ` +
            "give both the same name, type and presence, or rename one",
        );
      }
    }
  }
}

/** The names that unlike fields have. Only these are worth a walk through the parents. */
function contestedNames(fields: readonly ErrorField[]): Set<string> {
  const shapes = new Map<string, string>();
  const contested = new Set<string>();
  for (const field of fields) {
    const shape = shapeOf(field);
    for (const name of [field.desc.name, field.desc.jsonName]) {
      if ((shapes.get(name) ?? shape) !== shape) contested.add(name);
      shapes.set(name, shape);
    }
  }
  return contested;
}

function shapeOf({ desc, kind, list, optional }: ErrorField): string {
  return JSON.stringify([desc.name, desc.jsonName, kind, desc.enum?.typeName, list, optional]);
}

function checkIdentities(errors: Iterable<CatalogError>, problems: Problems): void {
  const owners = new Map<string, DescMessage>();
  for (const error of errors) {
    for (const [i, { domain, reason }] of identitiesOf(error).entries()) {
      const identity = `the reason ${JSON.stringify(reason)} of the domain ${JSON.stringify(domain)}`;
      const owner = owners.get(identity);
      if (!owner) {
        owners.set(identity, error.desc);
        continue;
      }
      const place = placeOf(owner);
      const mend = i === 0 ? "give one of them another reason" : "remove the alias";
      const path = optionPath(i === 0 ? "reason" : "aliases");
      problems.add(error.desc, `${identity} is already that of ${owner.typeName} (${place}); ${mend}`, path);
    }
  }
}

function readService(desc: DescService, reader: Reader): CatalogService[] {
  const methods = desc.methods.map((method) => ({ desc: method, throws: readThrows(method, reader) }));
  return methods.some(({ throws }) => throws.length > 0) ? [{ desc, methods }] : [];
}

function readThrows(method: DescMethod, reader: Reader): CatalogError[] {
  const listed: CatalogError[] = [];
  const seen = new Set<CatalogError>();
  for (const [i, name] of getOption(method, throwsOption).entries()) {
    const error = findError(name, method.parent, reader);
    if (typeof error === "string") {
      reader.problems.add(method, `it throws ${JSON.stringify(name)}, which ${error}`, [
        throwsOption.number,
        i,
      ]);
    } else if (!seen.has(error)) {
      seen.add(error);
      const ancestors = new Set(ancestorsOf(error).filter((ancestor) => seen.has(ancestor)));
      const firstAncestor = ancestors.size > 0 ? listed.findIndex((other) => ancestors.has(other)) : -1;
      listed.splice(firstAncestor < 0 ? listed.length : firstAncestor, 0, error);
    }
  }
  return listed;
}

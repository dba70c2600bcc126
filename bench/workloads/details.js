// A public error with an ErrorInfo and a BadRequest.
import { Metadata } from "@grpc/grpc-js";
import { modulesFor } from "../builds.js";
import { deep } from "../measure.js";
import { IDENTITY, overTheWire, readBoth, violationsFor } from "../two-details.js";

const modules = await modulesFor(import.meta.url);
const { Code, defineError, detail, findDetail } = modules.errwire;
const { BadRequestSchema, ErrorInfoSchema } = modules.details;
const { toServiceError, withRichErrors } = modules.grpc;

const KEY = "grpc-status-details-bin";

const Invalid = defineError({
  ...IDENTITY,
  code: Code.INVALID_ARGUMENT,
  fields: { id: "string" },
  message: "invalid user",
});

const invalid = (id) =>
  new Invalid({ id: `${id}` }, { details: [detail(BadRequestSchema, violationsFor(id))] });

export const read = (err) => readBoth(findDetail(err, ErrorInfoSchema), findDetail(err, BadRequestSchema));

export function trailer(id) {
  const { code, details, metadata: sent } = toServiceError(deep(invalid, id));
  const metadata = new Metadata();
  metadata.set(KEY, overTheWire(sent.get(KEY)[0]));
  return read(Object.assign(new Error(`3 INVALID_ARGUMENT: ${details}`), { code, details, metadata }));
}

export const handlers = withRichErrors({
  unary: ({ request }, callback) => callback(deep(invalid, request.size)),
});

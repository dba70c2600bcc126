// A protobuf message with protovalidate's rules, put together here so that no .proto file need be fetched.
import { create, createFileRegistry, setExtension } from "@bufbuild/protobuf";
import {
  FieldOptionsSchema,
  FileDescriptorProtoSchema,
  FieldDescriptorProto_Label as Label,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";

// The package does not export its rules.
const { field: rulesExtension, FieldRulesSchema } = await import(
  "../node_modules/@bufbuild/protovalidate/dist/esm/gen/buf/validate/validate_pb.js"
);

function field(name, number, kind, rules) {
  const options = create(FieldOptionsSchema);
  if (rules) setExtension(options, rulesExtension, create(FieldRulesSchema, { type: rules }));
  return { name, jsonName: name, number, label: Label.OPTIONAL, options, ...kind };
}

const string = { type: Type.STRING };
const listOf = (typeName) => ({ type: Type.MESSAGE, label: Label.REPEATED, typeName });
const email = { case: "string", value: { wellKnown: { case: "email", value: true } } };
const adult = { case: "int32", value: { greaterThan: { case: "gte", value: 18 } } };

const file = create(FileDescriptorProtoSchema, {
  name: "sign_up.proto",
  syntax: "proto3",
  messageType: [
    { name: "Row", field: [field("email", 1, string, email)] },
    {
      name: "SignUp",
      field: [
        field("rows", 1, listOf(".Row")),
        field("labels", 2, listOf(".SignUp.LabelsEntry"), {
          case: "map",
          value: { values: { type: email } },
        }),
        field("age", 3, { type: Type.INT32 }, adult),
      ],
      nestedType: [
        {
          name: "LabelsEntry",
          options: { mapEntry: true },
          field: [field("key", 1, string), field("value", 2, string)],
        },
      ],
    },
  ],
  service: [{ name: "Accounts", method: [{ name: "Create", inputType: ".SignUp", outputType: ".Row" }] }],
});

const registry = createFileRegistry(file, () => undefined);
export const SignUpSchema = registry.getMessage("SignUp");
export const Accounts = registry.getService("Accounts");

// The gRPC service, which gateway.ts starts in a process of its own.
import { Server, ServerCredentials, type ServerUnaryCall, type sendUnaryData } from "@grpc/grpc-js";
import { badRequest, detail, wrap } from "errwire";
import { LocalizedMessageSchema } from "errwire/details";
import { withRichErrors } from "errwire/grpc";
import { AccountService, type SignUp } from "./accounts.js";

const SUMMARIES = [
  { locale: "en", message: "Please check the marked fields." },
  { locale: "de", message: "Bitte prüfen Sie die markierten Felder." },
  { locale: "fr", message: "Veuillez vérifier les champs signalés." },
].map((text) => detail(LocalizedMessageSchema, text));

const emails = new Set(["root@example.com"]);

/** A validator's issues, such as zod's, would do as well. */
function issuesOf({ name, email, password }: SignUp): object[] {
  return [
    name.trim() === "" && { field: "name", reason: "REQUIRED", description: "Fill in this field." },
    !email.includes("@") && { field: "email", reason: "NOT_AN_EMAIL", description: "An address has an @." },
    emails.has(email) && { field: "email", reason: "TAKEN", description: "This address is already in use." },
    password.length < 12 && {
      field: "password",
      reason: "TOO_SHORT",
      description: "Use 12 characters or more.",
    },
  ].filter((issue) => issue !== false);
}

function signUp({ request }: ServerUnaryCall<SignUp, object>, callback: sendUnaryData<object>): void {
  const issues = issuesOf(request);
  if (issues.length > 0)
    throw wrap(badRequest(issues, { details: SUMMARIES }), "checking the accounts table");
  emails.add(request.email);
  callback(null, {});
}

const server = new Server();
server.addService(AccountService, withRichErrors({ signUp }, { audience: "internal", service: "accounts" }));
server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (err, port) => {
  if (err) throw err;
  process.send?.(`127.0.0.1:${port}`);
});
process.on("disconnect", () => process.exit());

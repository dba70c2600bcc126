import { findDetail, userMessageOf } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { fromResponse } from "errwire/http";
import { language, texts } from "./texts.js";

const form = document.forms[0];
const inputs = Array.from(form.querySelectorAll("input"));

function show(id: string, text: string): void {
  document.getElementById(id)?.replaceChildren(text);
}

/** `err` is `null` after a success. */
function showOutcome(err: unknown): void {
  const violations = findDetail(err, BadRequestSchema)?.fieldViolations ?? [];
  for (const input of inputs) {
    const own = violations.filter(({ field }) => field === input.name);
    show(`${input.name}-error`, own.map(({ reason, description }) => texts[reason] ?? description).join(" "));
    input.ariaInvalid = `${own.length > 0}`;
  }
  show("summary", err ? (userMessageOf(err, { locales: navigator.languages }) ?? texts.failed) : texts.done);
}

async function submit(): Promise<Error | null> {
  const body = new URLSearchParams(inputs.map(({ name, value }) => [name, value]));
  return fromResponse(await fetch("/", { method: "POST", body }));
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  submit().then(showOutcome, showOutcome);
});

document.documentElement.lang = language;
for (const element of document.querySelectorAll<HTMLElement>("[data-text]")) {
  element.textContent = texts[element.dataset.text ?? ""];
}

// The placeholders of `message` and `user_message`.

import type { ErrorField, Template } from "./catalog.js";

/** "{name}" is a field and "{{name}}" the text "{name}". `onUnknown` hears of a name that is no field's. */
export function parseMessage(
  text: string,
  fields: readonly ErrorField[],
  onUnknown: (name: string) => void,
): Template {
  return parseTemplate(text, (name, isEscaped) => {
    if (isEscaped) return `{${name}}`;
    const field = fieldNamed(name, fields);
    if (!field) onUnknown(name);
    return field;
  });
}

/** As `parseMessage`, but braces around any other name than a field's stay as they are. */
export function parseUserMessage(text: string, fields: readonly ErrorField[]): Template {
  return parseTemplate(text, (name, isEscaped) => {
    const field = fieldNamed(name, fields);
    return field && isEscaped ? `{${name}}` : field;
  });
}

/** An ancestor's template for an error with these fields. A field that it lacks shows its default. */
export function inheritTemplate(template: Template, fields: readonly ErrorField[]): Template {
  return joinTexts(
    template.map((part) =>
      typeof part === "string" ? part : (fieldNamed(part.desc.name, fields) ?? defaultText(part)),
    ),
  );
}

/** Where `replace` gives nothing, the braces are text. */
function parseTemplate(
  text: string,
  replace: (name: string, isEscaped: boolean) => string | ErrorField | undefined,
): Template {
  const pieces = text.split(/(\{\{[A-Za-z_]\w*\}\}|\{[A-Za-z_]\w*\})/);
  return joinTexts(
    pieces.map((piece, i) =>
      i % 2 === 0 ? piece : (replace(piece.replace(/[{}]/g, ""), piece.startsWith("{{")) ?? piece),
    ),
  );
}

function joinTexts(parts: Template): Template {
  const joined: (string | ErrorField)[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (typeof part === "string" && typeof last === "string") joined[joined.length - 1] = last + part;
    else if (part !== "") joined.push(part);
  }
  return joined;
}

function fieldNamed(name: string, fields: readonly ErrorField[]): ErrorField | undefined {
  return fields.find(({ desc }) => desc.name === name);
}

function defaultText({ list, fallback }: ErrorField): string {
  if (list || fallback === undefined) return "";
  return fallback instanceof Uint8Array ? Buffer.from(fallback).toString("base64") : `${fallback}`;
}

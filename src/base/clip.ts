import { MAX_PRINTED } from "./limits.js";

/** The text, or its start and how much more there is. Escaping can make it six times as long, so this comes first. */
export function clip(text: string, most: number = MAX_PRINTED): string {
  return text.length <= most ? text : `${text.slice(0, most)}... (${text.length - most} more characters)`;
}

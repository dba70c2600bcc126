// What terminals, editors and chat programs do to text on its way here.

import { refuse } from "../wire/decode-error.js";

/** The largest error takes half as many, as hex with 16 bytes to a line. */
const MAX_LINES = 2_100_000;

/** If `fatal`, it throws for bytes that are no text, which otherwise become U+FFFD. */
export function toText(input: Buffer, fatal = false): string {
  const [first, second, third] = input;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && third !== 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const encoding = littleEndian ? "utf-16le" : bigEndian ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding, { fatal }).decode(input);
}

/** With plain line ends and spaces, and without colour codes, padding or the margin of a quotation. */
export function tidy(text: string): string {
  let lines = 0;
  for (const _ of text.matchAll(/\r*\n|\r+/g)) {
    if (++lines > MAX_LINES) refuse(`the input has more than ${MAX_LINES} lines`);
  }
  let plain = text.replace(/\p{Cc}\[[\d;]*m/gu, "").replace(/\r*\n|\r+/g, "\n");
  // A message may have either of its own, so they go only where the layout has them too.
  if (/(?:^[ \t>]{0,200}|":|Code:)\u00a0/m.test(plain)) plain = plain.replaceAll("\u00a0", " ");
  if (/(?:ERROR:|[{]) +$/m.test(plain)) plain = plain.replace(/(?<! ) +$/gm, "");
  const margin = /^\n*([ \t>]*)/.exec(plain)?.[1];
  return margin ? withoutMargin(plain, margin) : plain;
}

/** `margin` holds only spaces, tabs and ">". */
export function withoutMargin(text: string, margin: string): string {
  return text.replace(new RegExp(`^${margin.slice(0, 200)}`, "gm"), "");
}

/** The position after the quote that closes the one at `start`; -1 if none does. */
export function endOfQuoted(text: string, start: number): number {
  for (let i = start + 1; i < text.length; i++) {
    if (text[i] === text[start]) return i + 1;
    if (text[i] === "\\") i += text[i + 1] === "\n" ? 2 : 1;
  }
  return -1;
}

/** The beginning of a text, to show what was found. */
export function excerpt(text: string): string {
  const trimmed = text.trim();
  return JSON.stringify(trimmed.length > 60 ? `${trimmed.slice(0, 60)}…` : trimmed);
}

// Text from a .proto as Markdown that shows exactly that text.

import { quote } from "../text.js";

const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };

/** What CommonMark, GitHub's tables, links and formulas, or a site's template language would act on. */
const MARKUP = /[\\`*[\]|~${}#]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=\bwww)\.|@/gi;

/** One line that can stand anywhere: in a paragraph, a heading or a cell. */
export function markdownText(text: string): string {
  return text
    .replace(/[\n\r\t]/g, " ")
    .replace(/[^"\\]+/g, (run) => quote(run).slice(1, -1))
    .replace(MARKUP, "\\$&")
    .replace(/[<>&]/g, (char) => ENTITIES[char] ?? char);
}

/** A name in code style, if nothing in it could end the style or the cell. */
export function markdownName(name: string): string {
  return /^[\w./:-]+$/.test(name) ? `\`${name}\`` : markdownText(quote(name));
}

/** Lines of text. None of them starts a list, a rule, a table or a block of code. */
export function markdownParagraphs(lines: readonly string[]): string[] {
  return lines.map((line) => markdownText(line.trim()).replace(/^(\d+(?=[.)])|(?=[-+=:!]))(.)/, "$1\\$2"));
}

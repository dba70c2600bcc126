/** grpc-js lists its own frames first, and after this those of the code that made the call. */
const CALLER = "\nfor call at\n";

/** A frame as V8 and Hermes write it, however a tool has indented it since. */
const AT_LINE = /^(?:[ \t]+at |at .*:\d+\)?\r?$)/m;

/** Hermes leaves out the middle of a deep stack. */
const GAP = /^[ \t]+\.\.\. /;

const HEADER = /^[\w$ [\]]*: /;

/** What Node puts before the header of an error in compiled text: the place, its source line and carets. */
const SOURCE_EXCERPT = /^(.{1,2000}:\d+)\n.*\n(?:([ \t]*)(\^*)\n)?\n(?=\S)/;

/** The lines of an error's `.stack` that are its frames. Its message can look like frames too. */
export function linesBelow(stack: string, message: string): string[] {
  const excerpt = HEADER.test(stack) ? null : SOURCE_EXCERPT.exec(stack);
  if (excerpt === null || !stack.includes(message, excerpt[0].length))
    return linesAfterHeader(stack, message);
  const [whole, place, indent = "", carets] = excerpt;
  const lines = linesAfterHeader(stack.slice(whole.length), message);
  // A SyntaxError has no frame for the place. An error that the compiled text threw has one.
  if (lines[0]?.includes(`${place}:`)) return lines;
  return [`    at ${place}:${carets ? indent.length + 1 : 0}`, ...lines];
}

function linesAfterHeader(stack: string, message: string): string[] {
  const start = message === "" ? -1 : stack.indexOf(message);
  const firstBreak = stack.indexOf("\n");
  const isV8 = AT_LINE.test(stack);
  const found = start >= 0 && (firstBreak < 0 || start <= firstBreak);
  // In V8 the message may also be part of the name before it.
  const header = found && isV8 ? stack.indexOf(`${message}\n`, start) : -1;
  const caller = stack.lastIndexOf(CALLER);
  const end = header < 0 || header > firstBreak ? 0 : header + message.length;
  const lines = stack
    .slice(caller >= end ? caller + CALLER.length : end)
    .split("\n", 1000)
    // Without a header to cut off, the message was changed later or the engine writes none.
    .filter((line) => line !== "" && (end > 0 || !message.includes(line)));
  if (!isV8) return found && HEADER.test(stack) ? [] : lines;
  // Some libraries append their cause's stack.
  const first = lines.findIndex((line) => AT_LINE.test(line));
  const last = lines.findIndex((line, i) => i > first && !AT_LINE.test(line) && !GAP.test(line));
  return first < 0 ? [] : lines.slice(first, last < 0 ? undefined : last);
}

/** The lines of an error's `.stack` that come after its message, which can look like frames too. */
export function linesBelow(stack: string, message: string): string[] {
  // grpc-js lists its own frames first, and then those of the code that made the call.
  const CALLER = "\nfor call at\n";
  const start = message === "" ? -1 : stack.indexOf(message);
  const firstBreak = stack.indexOf("\n");
  const isV8 = stack.includes("\n    at ");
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
  if (!isV8) return found && /^[\w$ [\]]*: /.test(stack) ? [] : lines;
  // Some libraries append their cause's stack.
  const first = lines.findIndex((line) => line.startsWith("    at "));
  const last = lines.findIndex((line, i) => i > first && !line.startsWith("    at "));
  return first < 0 ? [] : lines.slice(first, last < 0 ? undefined : last);
}

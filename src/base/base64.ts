// Not protobuf-es's, which would add half a KB to every page. `atob` knows no URL-safe form.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** By a character's code. */
const VALUES = /* @__PURE__ */ Array.from({ length: 128 }, (_, code) =>
  DIGITS.indexOf(String.fromCharCode(code).replace("-", "+").replace("_", "/")),
);

/** Standard or URL-safe, with or without padding and white space. Throws for any other text. */
export function base64Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(0.75 * text.length);
  let [size, bits, held] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    const value = VALUES[text.charCodeAt(i)] ?? -1;
    if (value >= 0) {
      held = (held << 6) | value;
      bits = (bits + 6) % 8;
      if (bits !== 6) bytes[size++] = held >> bits;
    } else if (text[i] === "=") bits = 0;
    else if (!" \t\r\n".includes(text.charAt(i))) throw new Error("not base64");
  }
  if (bits === 6) throw new Error("not base64");
  return bytes.subarray(0, size);
}

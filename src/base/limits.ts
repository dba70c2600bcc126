// Bounds on what errwire follows, copies and decodes. Each is far above real use; docs/limits.md
// says what happens past it. Those that decoding checks may be raised, never lowered: stored errors
// must keep opening.

/** Links in one error. */
export const MAX_LINKS = 200_000;

/** Causes in a row that getters make anew on every read. Such a chain may have no end. */
export const MAX_MADE_UP = 1000;

/** Pointers from one link to another, in one error. */
export const MAX_EDGES = 1_000_000;

/** Bytes in one encoded error, and characters that its shared strings may expand to. */
export const MAX_BYTES = 16 * 1024 * 1024;

/** Bytes of a body that are read as JSON, and of a detail that is packed from JSON. */
export const MAX_BODY = 4_194_304;

/** Protobuf messages and unknown fields in one decoded message. */
export const MAX_RECORDS = 250_000;

/** Values in one set of fields. */
export const MAX_VALUES = 100_000;

/** Levels of a field's value. At three messages a level, this stays below protobuf's usual 100. */
export const MAX_NESTING = 30;

/** Characters of one text that are printed. */
export const MAX_PRINTED = 250_000;

/** Characters of a bigint, whose parsing takes more than linear time. */
export const MAX_DIGITS = 1000;

// RFC 9110 allows seconds and three forms of a date. Only the first of those is one that every engine's
// `Date.parse` must read, so the others are rewritten as it.

/** "Sunday, 06-Nov-94 08:49:37 GMT" */
const RFC_850 = /^(\w{3})\w*, (\d\d)-(\w{3})-(\d\d) /;

/** "Sun Nov  6 08:49:37 1994", which is in GMT too. */
const ASCTIME = /^(\w{3}) (\w{3}) ([ \d]?\d) ([\d:]{8}) (\d{4})$/;

/** The delay in a Retry-After header. NaN if it has none. */
export function retryAfterSeconds(header: string): number {
  if (/^\d{1,11}$/.test(header)) return Number(header);
  const date = header
    .replace(RFC_850, (_, name, day, month, year) => `${name}, ${day} ${month} ${fullYear(Number(year))} `)
    .replace(
      ASCTIME,
      (_, name, month, day, time, year) =>
        `${name}, ${day.trim().padStart(2, "0")} ${month} ${year} ${time} GMT`,
    );
  return date.endsWith(" GMT") ? Math.max(0, Math.ceil((Date.parse(date) - Date.now()) / 1000)) : Number.NaN;
}

/** The latest year with these last digits that is at most fifty years ahead. */
function fullYear(digits: number): number {
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - digits) % 100);
}

import { call, detail, envelope, errorInfo, field, repeat, retryInfo } from "./bytes.js";
import { INTERNAL, ITEM_GONE, NO_ROW, PREPEND, RELAY, RETRY_INFO, SOLD_OUT, sent } from "./terms.js";

const soldOut = errorInfo(SOLD_OUT);
const leaf = { text: "sold out", publicText: "sold out", code: 5, identities: [{ also: [ITEM_GONE] }] };
const KEPT = { code: 5, is: [SOLD_OUT, ITEM_GONE], truncated: true };
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Each is over the budget as it comes. */
const shed = (name, failed, ...sends) => ({ name, ...failed, answers: { code: 5, truncated: false }, sends });

export const oversized = [
  shed(
    "frames go first",
    call(
      5,
      "buying: sold out",
      soldOut,
      envelope(soldOut, [
        {
          text: "buying",
          mode: PREPEND,
          cause: 1,
          frames: times(150, (i) => [`step${i}`, `src/step${i}.ts`, 1]),
        },
        leaf,
      ]),
    ),
    sent(INTERNAL, { ...KEPT, message: "buying: sold out" }),
    sent({ ...INTERNAL, maxBytes: 1024 }, { ...KEPT, message: "buying: sold out" }),
    sent(RELAY, { ...KEPT, message: "sold out", truncated: false }),
  ),
  ...["x", "é", "😀"].map((letter) =>
    shed(
      `a long text of ${letter}`,
      call(
        5,
        letter.repeat(2500),
        soldOut,
        retryInfo(3),
        envelope(soldOut, [{ text: letter.repeat(2500), cause: 1 }, leaf]),
      ),
      sent(
        { ...INTERNAL, requestId: "ours" },
        { ...KEPT, retryAfterMs: 3000 },
        { holds: ["ours", letter.repeat(20)] },
      ),
    ),
  ),
  shed(
    "a long chain keeps the links that answers depend on",
    call(
      5,
      "step 0",
      soldOut,
      envelope(soldOut, [
        ...times(300, (i) => ({ ...(i === 150 && leaf), text: `step ${i}`, cause: i + 1 })),
        { text: "no row", identities: [{ name: NO_ROW }] },
      ]),
    ),
    sent(INTERNAL, { ...KEPT, is: [SOLD_OUT, ITEM_GONE, NO_ROW] }),
  ),
  shed(
    "a large detail goes, and a small one stays",
    call(5, "sold out", soldOut, detail("shop.v1.Photo", field(1, repeat("x", 9000))), retryInfo(3)),
    sent(RELAY, { ...KEPT, is: [SOLD_OUT], message: "sold out", details: [RETRY_INFO] }),
  ),
  shed(
    "a large field goes whole, and a small one stays",
    call(5, "sold out", errorInfo(SOLD_OUT, { left: "2", note: repeat("x", 9000) })),
    sent(RELAY, {
      ...KEPT,
      is: [SOLD_OUT],
      message: "sold out",
      identities: [{ name: SOLD_OUT, fields: { left: "2" } }],
    }),
  ),
];

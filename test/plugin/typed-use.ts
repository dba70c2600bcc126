// Compiled beside the generated files.
import { as, mask } from "errwire";
import type { ServerOptions } from "errwire/grpc";
import { Keywords, OddServiceErrors$ } from "./odd/in/2-names_errwire.js";
import { Scalars, ShopServiceErrors, SoldOut } from "./shop/v1/shop_errwire.js";

export function complete(err: unknown): number | undefined {
  const error = as(err, ShopServiceErrors.buy);
  switch (error?.reason) {
    case "SOLD_OUT":
      return error.fields.leftInStock;
    case "ITEM_GONE":
    case "HTTP_TIMEOUT":
    case undefined:
      return undefined;
    default:
      return error satisfies never;
  }
}

export function incomplete(err: unknown): void {
  const error = as(err, ShopServiceErrors.buy);
  // @ts-expect-error: two reasons are left
  if (error && error.reason !== "SOLD_OUT") error satisfies never;
}

export const options: ServerOptions<unknown> = { relay: ShopServiceErrors.buy };
export const masked = mask(new SoldOut(), { pass: ShopServiceErrors.buy });
export const none: undefined = as(masked, OddServiceErrors$.constructor);
export const keywords = new Keywords({ class: "a" });

const { fields } = new Scalars({ tier: "TIER_GOLD" });
export const read: [bigint, Uint8Array, string, Date | undefined] = [
  fields.u64,
  fields.blob,
  fields.tier,
  fields.at,
];
// @ts-expect-error: it is optional
export const unset: number = fields.unset;
// @ts-expect-error: the enum has no such name
new Scalars({ tier: "TIER_TIN" });
// @ts-expect-error: it is a number
new SoldOut({ leftInStock: "2" });

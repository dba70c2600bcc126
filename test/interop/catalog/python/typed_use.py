"""For mypy only. With --strict, an ignore comment that is not needed is an error."""

import datetime

from base.v1.errors_errwire import Missing
from shop.v1.shop_errwire import Lists, Scalars, SoldOut, from_rpc_error


def use(error: Exception) -> tuple[int, str, datetime.datetime | None]:
    SoldOut(left_in_stock="2")  # type: ignore[arg-type]
    SoldOut(shelf=1)  # type: ignore[call-arg]
    Scalars(tier="TIER_TIN")  # type: ignore[arg-type]
    Lists(tiers=["TIER_GOLD"]).tiers.append("TIER_NEW")
    found = from_rpc_error(error)
    if isinstance(found, SoldOut):
        parent: Missing = found
        return found.left_in_stock, parent.sku, Scalars().at
    raise found

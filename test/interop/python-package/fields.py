"""Sends every kind of field through a status, with the envelope and without it."""

import math
import pickle
from datetime import datetime, timezone

import errwire
from odd.in_._2_names_errwire import Keywords
from shop.v1.shop_errwire import Lists, Scalars

AT = datetime(2030, 1, 2, 3, 4, 5, 670_000, timezone.utc)

ERRORS = [
    Scalars(),
    Scalars(text='é "🙂"', flag=True, i32=-(2**31), u64=2**64 - 1, ratio=1e21, blob=b"\xfb", at=AT, set=0),
    Scalars(at=AT.replace(microsecond=123_456), tier="TIER_GOLD"),
    Lists(texts=["", "null"], flags=[True], counts=[-2], ids=[2**53 + 1], ratios=[1.5e-7, -math.inf]),
    Lists(blobs=[b"\xfb\xff", b""], tiers=["TIER_GOLD"], times=[AT]),
    Keywords(class_="a", dashed="e", code_="g"),
]

for error in ERRORS:
    fields = {name: value for name, value in vars(error).items() if not name.startswith("_")}
    hops = [errwire.from_status(errwire.to_status(error, envelope=envelope)) for envelope in (True, False)]
    for twin in *hops, pickle.loads(pickle.dumps(error)), pickle.loads(pickle.dumps(hops[0])):
        assert isinstance(twin, type(error))
        assert {name: getattr(twin, name) for name in fields} == fields, (vars(twin), fields)
    assert hops[0].code() == error.CODE

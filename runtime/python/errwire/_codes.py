"""gRPC's status codes, as the numbers that the wire has."""

import grpc

STATUS_CODES = {int(code.value[0]): code for code in grpc.StatusCode}

CANCELLED, UNKNOWN, DEADLINE_EXCEEDED, FAILED_PRECONDITION = 1, 2, 4, 9
INTERNAL, UNAVAILABLE, DATA_LOSS = 13, 14, 15

# Their texts were not written for callers.
FAULTS = frozenset({UNKNOWN, INTERNAL, DATA_LOSS})
# They say that a call did not get through, and their texts name hosts.
OUTAGES = frozenset({UNAVAILABLE, DEADLINE_EXCEEDED, CANCELLED})

# What stands in for a text that may not be sent.
CODE_TEXTS = {number: code.name.lower().replace("_", " ") for number, code in STATUS_CODES.items()}
CODE_TEXTS |= {UNKNOWN: "unknown error", INTERNAL: "internal error"}

_FOR_HTTP = {400: 3, 401: 16, 403: 7, 404: 5, 405: 12, 408: 4, 409: 10, 410: 5, 416: 11, 422: 3, 429: 8}
_FOR_HTTP |= {499: 1, 501: 12, 502: 14, 503: 14, 504: 4}


def error_code(number: int) -> int:
    """Returns 0 for a number that is not the code of an error."""
    return number if 1 <= number <= 16 else 0


def code_for_http(status: int) -> int:
    return _FOR_HTTP.get(status, FAILED_PRECONDITION if status < 500 else INTERNAL)


def is_worded_for_callers(code: int, declared: bool) -> bool:
    """Says whether the message of a status without an envelope may be relayed."""
    return declared or not (code in FAULTS or code in OUTAGES)

import urllib.parse

import grpc
from google.rpc import status_pb2

import errwire

DETAILS_KEY = "grpc-status-details-bin"
CODES = {code.value[0]: code for code in grpc.StatusCode}


class Gone(errwire.Error):
    DOMAIN = "test.example.com"
    REASON = "GONE"
    CODE = grpc.StatusCode.NOT_FOUND


class SoldOut(Gone):
    REASON = "SOLD_OUT"


class Denied(errwire.Error):
    DOMAIN = "other.example.com"
    REASON = "DENIED"
    CODE = grpc.StatusCode.PERMISSION_DENIED


def caused(error, cause):
    error.__cause__ = cause
    return error


def raised(error):
    """The error with a traceback."""
    try:
        raise error
    except BaseException as caught:
        return caught


def raises(make):
    def behaviour(context):
        raise make()

    return behaviour


def failed_call(code, message, trailer, *trailers):
    """What a grpc.aio client raises."""
    metadata = grpc.aio.Metadata(*trailers, *([(DETAILS_KEY, trailer)] if trailer else []))
    return grpc.aio.AioRpcError(CODES[code], grpc.aio.Metadata(), metadata, message)


def delivered(status):
    return failed_call(status.code, status.message, status.SerializeToString())


def status_in(error):
    return status_pb2.Status.FromString(dict(tuple(error.trailing_metadata())).get(DETAILS_KEY, b""))


def types_in(status):
    return [detail.type_url.rpartition("/")[2] for detail in status.details]


def block_size(status):
    """The trailers of a status as gRPC counts them."""
    fields = {
        ":status": "200",
        "content-type": "application/grpc",
        "grpc-status": str(status.code),
        "grpc-message": urllib.parse.quote(status.message, safe="!'()*"),
        DETAILS_KEY: "x" * (4 * -(-status.ByteSize() // 3)),
    }
    return sum(len(name) + len(value) + 32 for name, value in fields.items())

from google.protobuf import descriptor_pb2 as _descriptor_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
DOMAIN_FIELD_NUMBER: _ClassVar[int]
domain: _descriptor.FieldDescriptor
ERROR_FIELD_NUMBER: _ClassVar[int]
error: _descriptor.FieldDescriptor
THROWS_FIELD_NUMBER: _ClassVar[int]
throws: _descriptor.FieldDescriptor

class ErrorDeclaration(_message.Message):
    __slots__ = ("code", "message", "reason", "parent", "http_status", "user_message", "aliases", "retry_after_ms")
    class Code(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        CODE_UNSPECIFIED: _ClassVar[ErrorDeclaration.Code]
        CANCELLED: _ClassVar[ErrorDeclaration.Code]
        UNKNOWN: _ClassVar[ErrorDeclaration.Code]
        INVALID_ARGUMENT: _ClassVar[ErrorDeclaration.Code]
        DEADLINE_EXCEEDED: _ClassVar[ErrorDeclaration.Code]
        NOT_FOUND: _ClassVar[ErrorDeclaration.Code]
        ALREADY_EXISTS: _ClassVar[ErrorDeclaration.Code]
        PERMISSION_DENIED: _ClassVar[ErrorDeclaration.Code]
        RESOURCE_EXHAUSTED: _ClassVar[ErrorDeclaration.Code]
        FAILED_PRECONDITION: _ClassVar[ErrorDeclaration.Code]
        ABORTED: _ClassVar[ErrorDeclaration.Code]
        OUT_OF_RANGE: _ClassVar[ErrorDeclaration.Code]
        UNIMPLEMENTED: _ClassVar[ErrorDeclaration.Code]
        INTERNAL: _ClassVar[ErrorDeclaration.Code]
        UNAVAILABLE: _ClassVar[ErrorDeclaration.Code]
        DATA_LOSS: _ClassVar[ErrorDeclaration.Code]
        UNAUTHENTICATED: _ClassVar[ErrorDeclaration.Code]
    CODE_UNSPECIFIED: ErrorDeclaration.Code
    CANCELLED: ErrorDeclaration.Code
    UNKNOWN: ErrorDeclaration.Code
    INVALID_ARGUMENT: ErrorDeclaration.Code
    DEADLINE_EXCEEDED: ErrorDeclaration.Code
    NOT_FOUND: ErrorDeclaration.Code
    ALREADY_EXISTS: ErrorDeclaration.Code
    PERMISSION_DENIED: ErrorDeclaration.Code
    RESOURCE_EXHAUSTED: ErrorDeclaration.Code
    FAILED_PRECONDITION: ErrorDeclaration.Code
    ABORTED: ErrorDeclaration.Code
    OUT_OF_RANGE: ErrorDeclaration.Code
    UNIMPLEMENTED: ErrorDeclaration.Code
    INTERNAL: ErrorDeclaration.Code
    UNAVAILABLE: ErrorDeclaration.Code
    DATA_LOSS: ErrorDeclaration.Code
    UNAUTHENTICATED: ErrorDeclaration.Code
    class Alias(_message.Message):
        __slots__ = ("domain", "reason")
        DOMAIN_FIELD_NUMBER: _ClassVar[int]
        REASON_FIELD_NUMBER: _ClassVar[int]
        domain: str
        reason: str
        def __init__(self, domain: _Optional[str] = ..., reason: _Optional[str] = ...) -> None: ...
    CODE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    PARENT_FIELD_NUMBER: _ClassVar[int]
    HTTP_STATUS_FIELD_NUMBER: _ClassVar[int]
    USER_MESSAGE_FIELD_NUMBER: _ClassVar[int]
    ALIASES_FIELD_NUMBER: _ClassVar[int]
    RETRY_AFTER_MS_FIELD_NUMBER: _ClassVar[int]
    code: ErrorDeclaration.Code
    message: str
    reason: str
    parent: str
    http_status: int
    user_message: str
    aliases: _containers.RepeatedCompositeFieldContainer[ErrorDeclaration.Alias]
    retry_after_ms: int
    def __init__(self, code: _Optional[_Union[ErrorDeclaration.Code, str]] = ..., message: _Optional[str] = ..., reason: _Optional[str] = ..., parent: _Optional[str] = ..., http_status: _Optional[int] = ..., user_message: _Optional[str] = ..., aliases: _Optional[_Iterable[_Union[ErrorDeclaration.Alias, _Mapping]]] = ..., retry_after_ms: _Optional[int] = ...) -> None: ...

from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Mode(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    MODE_UNSPECIFIED: _ClassVar[Mode]
    MODE_PREPEND: _ClassVar[Mode]
    MODE_APPEND: _ClassVar[Mode]

class Builtin(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BUILTIN_UNSPECIFIED: _ClassVar[Builtin]
    BUILTIN_TYPE_ERROR: _ClassVar[Builtin]
    BUILTIN_RANGE_ERROR: _ClassVar[Builtin]
    BUILTIN_SYNTAX_ERROR: _ClassVar[Builtin]
    BUILTIN_REFERENCE_ERROR: _ClassVar[Builtin]
    BUILTIN_EVAL_ERROR: _ClassVar[Builtin]
    BUILTIN_URI_ERROR: _ClassVar[Builtin]
    BUILTIN_AGGREGATE_ERROR: _ClassVar[Builtin]
    BUILTIN_SUPPRESSED_ERROR: _ClassVar[Builtin]
MODE_UNSPECIFIED: Mode
MODE_PREPEND: Mode
MODE_APPEND: Mode
BUILTIN_UNSPECIFIED: Builtin
BUILTIN_TYPE_ERROR: Builtin
BUILTIN_RANGE_ERROR: Builtin
BUILTIN_SYNTAX_ERROR: Builtin
BUILTIN_REFERENCE_ERROR: Builtin
BUILTIN_EVAL_ERROR: Builtin
BUILTIN_URI_ERROR: Builtin
BUILTIN_AGGREGATE_ERROR: Builtin
BUILTIN_SUPPRESSED_ERROR: Builtin

class Envelope(_message.Message):
    __slots__ = ("nodes", "strings", "frames", "services", "error_info_hash")
    NODES_FIELD_NUMBER: _ClassVar[int]
    STRINGS_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    SERVICES_FIELD_NUMBER: _ClassVar[int]
    ERROR_INFO_HASH_FIELD_NUMBER: _ClassVar[int]
    nodes: _containers.RepeatedCompositeFieldContainer[Node]
    strings: _containers.RepeatedScalarFieldContainer[str]
    frames: _containers.RepeatedScalarFieldContainer[int]
    services: _containers.RepeatedScalarFieldContainer[int]
    error_info_hash: int
    def __init__(self, nodes: _Optional[_Iterable[_Union[Node, _Mapping]]] = ..., strings: _Optional[_Iterable[str]] = ..., frames: _Optional[_Iterable[int]] = ..., services: _Optional[_Iterable[int]] = ..., error_info_hash: _Optional[int] = ...) -> None: ...

class Node(_message.Message):
    __slots__ = ("text", "mode", "cause", "members", "identities", "code", "http_status", "frames", "name", "public_text", "fields", "details", "hints", "process", "truncated", "mask", "passed", "secondary", "builtin", "fallback_code", "foreign_code")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    MODE_FIELD_NUMBER: _ClassVar[int]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    MEMBERS_FIELD_NUMBER: _ClassVar[int]
    IDENTITIES_FIELD_NUMBER: _ClassVar[int]
    CODE_FIELD_NUMBER: _ClassVar[int]
    HTTP_STATUS_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_TEXT_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    HINTS_FIELD_NUMBER: _ClassVar[int]
    PROCESS_FIELD_NUMBER: _ClassVar[int]
    TRUNCATED_FIELD_NUMBER: _ClassVar[int]
    MASK_FIELD_NUMBER: _ClassVar[int]
    PASSED_FIELD_NUMBER: _ClassVar[int]
    SECONDARY_FIELD_NUMBER: _ClassVar[int]
    BUILTIN_FIELD_NUMBER: _ClassVar[int]
    FALLBACK_CODE_FIELD_NUMBER: _ClassVar[int]
    FOREIGN_CODE_FIELD_NUMBER: _ClassVar[int]
    text: int
    mode: Mode
    cause: int
    members: _containers.RepeatedScalarFieldContainer[int]
    identities: _containers.RepeatedCompositeFieldContainer[Identity]
    code: int
    http_status: int
    frames: _containers.RepeatedScalarFieldContainer[int]
    name: int
    public_text: int
    fields: _containers.RepeatedCompositeFieldContainer[Field]
    details: _containers.RepeatedCompositeFieldContainer[Detail]
    hints: _containers.RepeatedScalarFieldContainer[int]
    process: int
    truncated: bool
    mask: bool
    passed: _containers.RepeatedScalarFieldContainer[int]
    secondary: _containers.RepeatedScalarFieldContainer[int]
    builtin: Builtin
    fallback_code: int
    foreign_code: Value
    def __init__(self, text: _Optional[int] = ..., mode: _Optional[_Union[Mode, str]] = ..., cause: _Optional[int] = ..., members: _Optional[_Iterable[int]] = ..., identities: _Optional[_Iterable[_Union[Identity, _Mapping]]] = ..., code: _Optional[int] = ..., http_status: _Optional[int] = ..., frames: _Optional[_Iterable[int]] = ..., name: _Optional[int] = ..., public_text: _Optional[int] = ..., fields: _Optional[_Iterable[_Union[Field, _Mapping]]] = ..., details: _Optional[_Iterable[_Union[Detail, _Mapping]]] = ..., hints: _Optional[_Iterable[int]] = ..., process: _Optional[int] = ..., truncated: bool = ..., mask: bool = ..., passed: _Optional[_Iterable[int]] = ..., secondary: _Optional[_Iterable[int]] = ..., builtin: _Optional[_Union[Builtin, str]] = ..., fallback_code: _Optional[int] = ..., foreign_code: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...

class Identity(_message.Message):
    __slots__ = ("domain", "reason", "in_error_info", "fields", "also", "untyped")
    DOMAIN_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    IN_ERROR_INFO_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    ALSO_FIELD_NUMBER: _ClassVar[int]
    UNTYPED_FIELD_NUMBER: _ClassVar[int]
    domain: int
    reason: int
    in_error_info: bool
    fields: _containers.RepeatedCompositeFieldContainer[Field]
    also: _containers.RepeatedScalarFieldContainer[int]
    untyped: bool
    def __init__(self, domain: _Optional[int] = ..., reason: _Optional[int] = ..., in_error_info: bool = ..., fields: _Optional[_Iterable[_Union[Field, _Mapping]]] = ..., also: _Optional[_Iterable[int]] = ..., untyped: bool = ...) -> None: ...

class Detail(_message.Message):
    __slots__ = ("type_url", "value", "hash")
    TYPE_URL_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    HASH_FIELD_NUMBER: _ClassVar[int]
    type_url: int
    value: bytes
    hash: int
    def __init__(self, type_url: _Optional[int] = ..., value: _Optional[bytes] = ..., hash: _Optional[int] = ...) -> None: ...

class Field(_message.Message):
    __slots__ = ("name", "value")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    name: int
    value: Value
    def __init__(self, name: _Optional[int] = ..., value: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...

class Value(_message.Message):
    __slots__ = ("text", "number", "boolean", "bigint", "date", "binary", "list", "record")
    TEXT_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    BOOLEAN_FIELD_NUMBER: _ClassVar[int]
    BIGINT_FIELD_NUMBER: _ClassVar[int]
    DATE_FIELD_NUMBER: _ClassVar[int]
    BINARY_FIELD_NUMBER: _ClassVar[int]
    LIST_FIELD_NUMBER: _ClassVar[int]
    RECORD_FIELD_NUMBER: _ClassVar[int]
    text: int
    number: float
    boolean: bool
    bigint: int
    date: float
    binary: bytes
    list: Values
    record: Fields
    def __init__(self, text: _Optional[int] = ..., number: _Optional[float] = ..., boolean: bool = ..., bigint: _Optional[int] = ..., date: _Optional[float] = ..., binary: _Optional[bytes] = ..., list: _Optional[_Union[Values, _Mapping]] = ..., record: _Optional[_Union[Fields, _Mapping]] = ...) -> None: ...

class Values(_message.Message):
    __slots__ = ("values",)
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.RepeatedCompositeFieldContainer[Value]
    def __init__(self, values: _Optional[_Iterable[_Union[Value, _Mapping]]] = ...) -> None: ...

class Fields(_message.Message):
    __slots__ = ("fields",)
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    fields: _containers.RepeatedCompositeFieldContainer[Field]
    def __init__(self, fields: _Optional[_Iterable[_Union[Field, _Mapping]]] = ...) -> None: ...

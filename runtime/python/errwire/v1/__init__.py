"""The code for errwire's .proto files, which the code for a catalog imports.

protoc 25 wrote it. That of a later one refuses an earlier protobuf, and protobuf 5 that of protoc 21.
protoc -Iproto --python_out=runtime/python --pyi_out=runtime/python errwire/v1/{envelope,options}.proto
"""

"""The code for errwire's .proto files, which the code for a catalog imports.

protoc 3.21 wrote it, since the code of a later one refuses an earlier protobuf:
protoc -Iproto --python_out=runtime/python --pyi_out=runtime/python errwire/v1/{envelope,options}.proto
"""

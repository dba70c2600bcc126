import os
import subprocess
import sys
from pathlib import Path

import pytest
from google.protobuf import descriptor_pb2

from errwire.v1 import envelope_pb2, options_pb2

PACKAGE = Path(__file__).parents[1]

USE = """
import errwire
from errwire.v1.options_pb2 import ErrorDeclaration

status = errwire.to_status(ValueError("why"), audience="internal", service="shop")
print(ErrorDeclaration.FromString(ErrorDeclaration(retry_after_ms=5).SerializeToString()).retry_after_ms)
print(errwire.format(errwire.from_status(status)).splitlines()[-2])
"""


@pytest.mark.parametrize("implementation", ["upb", "python"])
def test_each_implementation_of_protobuf_loads_it(implementation):
    env = os.environ | {"PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION": implementation}
    printed = subprocess.check_output([sys.executable, "-c", USE], cwd=PACKAGE, env=env, text=True)
    assert printed.splitlines() == ["5", "--- in shop ---"]


def test_the_options_of_a_catalog_can_be_read():
    options = descriptor_pb2.MessageOptions()
    options.Extensions[options_pb2.error].retry_after_ms = 5
    read = descriptor_pb2.MessageOptions.FromString(options.SerializeToString())
    assert read.Extensions[options_pb2.error].retry_after_ms == 5


def without_json_names(messages):
    for message in messages:
        for field in message.field:
            field.ClearField("json_name")
        without_json_names(message.nested_type)


@pytest.mark.parametrize("module", [envelope_pb2, options_pb2])
def test_it_is_the_code_of_todays_proto_file(module, tmp_path):
    pytest.importorskip("grpc_tools")
    out, proto = tmp_path / "set.binpb", PACKAGE.parents[1] / "proto"
    protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{proto}", f"-o{out}", module.DESCRIPTOR.name]
    subprocess.run(protoc, check=True)
    [expected] = descriptor_pb2.FileDescriptorSet.FromString(out.read_bytes()).file
    without_json_names(expected.message_type)
    for extension in expected.extension:
        extension.ClearField("json_name")
    assert descriptor_pb2.FileDescriptorProto.FromString(module.DESCRIPTOR.serialized_pb) == expected

"""For each conformance case's send: reads the status that Node wrote, and writes the package's own."""

import base64
import json
import sys

from google.rpc.status_pb2 import Status
from support import delivered
from test_conformance import answers_of, received, send

results = []
for item in json.load(sys.stdin):
    error = received(item["case"])
    for server in item["send"]["servers"]:
        status = send(error, server)
        error = delivered(status)
    theirs = delivered(Status.FromString(base64.b64decode(item["written"])))
    written = base64.b64encode(status.SerializeToString()).decode()
    results.append({"answers": answers_of(theirs, item["send"]["answers"]), "written": written})
print(json.dumps(results))

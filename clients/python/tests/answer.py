"""Usage: answer.py ADDRESS JOB

Makes the calls in the JSON file JOB, and prints their results for the tests in
clients/integration to compare with the other clients'.
"""

import base64
import json
import re
import sys
from array import array

from google.protobuf.message import Message

from hammock_client import Client, Graph, HammockError
from hammock_client.v1.distances_pb2 import DistanceRow


def keywords(options):
    named = {re.sub("([A-Z])", r"_\1", k).lower(): v for k, v in options.items()}
    if "method" in named:
        named["method"] = named["method"][len("METHOD_"):].lower().replace("_", "-")
    if "seed" in named:
        named["seed"] = int(named["seed"])
    return named


def encode(value):
    if isinstance(value, Message):
        return base64.b64encode(value.SerializeToString()).decode()
    if isinstance(value, array):
        return encode(DistanceRow(distances=value))
    public = (item for item in vars(value).items() if item[0] != "graph" and item[0][0] != "_")
    return {name.replace("_", ""): field for name, field in public}


def answer(client, job):
    directions = {"directed": job["directed"], "no_through": job["noThrough"]}
    graph, reduced = Graph(job["edges"], job["vertices"], **directions), None
    for request in job["calls"]:
        rpc, arguments = request["rpc"], [graph]
        if rpc in ("reduce", "verify", "distances"):
            arguments.append(job["terminals"])
        if rpc == "verify":
            arguments += [reduced.edges, reduced.cluster_of]
        start = getattr(client, f"stream_{rpc}")
        call = start(*arguments, **keywords(request["options"]))
        for number, _ in enumerate(call):
            if number == 0:
                print("streaming", file=sys.stderr, flush=True)
        print(json.dumps(call.result(), default=encode))
        if rpc == "reduce":
            reduced = call.result()


if __name__ == "__main__":
    with Client(sys.argv[1]) as client, open(sys.argv[2], encoding="utf-8") as job:
        try:
            answer(client, json.load(job))
        except HammockError as error:
            sys.exit(f"failed: {error}")

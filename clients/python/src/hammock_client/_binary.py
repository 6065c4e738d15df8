"""Finds the command hammock."""

import os
import shutil

import grpc

from ._channel import File
from ._errors import HammockError


def find_binary(given: File | None) -> str:
    if given is not None:
        return os.fspath(given)
    try:
        import hammock_bin

        return str(hammock_bin.find_binary())
    except (ImportError, FileNotFoundError):
        found = shutil.which("hammock")
    if found is None:
        raise unavailable(
            "found no hammock to run: install hammock-client[local], "
            "put hammock on the PATH, or give Client.local(binary=...)"
        )
    return found


def unavailable(message: str) -> HammockError:
    return HammockError(grpc.StatusCode.UNAVAILABLE, message)

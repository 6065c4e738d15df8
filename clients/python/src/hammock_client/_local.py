"""Runs `hammock serve --private` as a child of this process."""

import json
import os
import shutil
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Mapping
from typing import IO

from ._binary import find_binary, unavailable
from ._channel import File
from ._errors import HammockError, invalid_argument
from ._prepare import is_prepared, prepare

# The seconds that the server gets to start, and to end. It needs a fraction of one.
_START_TIME = 60
_STOP_TIME = 5
_LONGEST_LINE = 4096
_LONGEST_LOG = 2000


class LocalServer:
    """It ends with `stop`, when nothing refers to it, or with this process."""

    def __init__(self, binary: File | None, networks: Mapping[str, File] | None = None) -> None:
        self._binary = find_binary(binary)
        arguments = [self._binary, "serve", "--private"]
        for name, file in _checked({} if networks is None else networks).items():
            arguments.append(f"--network={name}={os.path.abspath(self._prepared(file))}")
        log = self._log = tempfile.TemporaryFile()  # A pipe could fill up.
        try:
            # In a session of its own, Ctrl-C does not reach it.
            self._process = subprocess.Popen(
                arguments,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                start_new_session=True,
            )
        except OSError as cause:
            log.close()
            raise unavailable(f"cannot run {self._binary}: {cause.strerror}") from None
        self.stop = weakref.finalize(self, _stop, self._process, log, os.getpid())
        try:
            self.address, self.token = self._read_invitation()
        except BaseException:
            self.stop()
            raise

    def check(self) -> None:
        """Says why a server that should be running is not."""
        if self.stop.alive and self._process.poll():
            raise self._failure("has ended, so make a new client")

    def _prepared(self, file: File) -> File:
        if is_prepared(file):
            return file
        folder = tempfile.mkdtemp(prefix="hammock")
        weakref.finalize(self, _remove, folder, os.getpid())  # The server watches its files.
        return prepare(file, os.path.join(folder, "network.hammock"), binary=self._binary)

    def _read_invitation(self) -> tuple[str, str | None]:
        assert self._process.stdout
        watchdog = threading.Timer(_START_TIME, self._process.kill)
        watchdog.start()
        try:
            invitation = json.loads(self._process.stdout.readline(_LONGEST_LINE))
            return invitation["address"], invitation.get("token")
        except (ValueError, TypeError, KeyError):
            _end(self._process)
            raise self._failure("did not start; it may be too old, or another program") from None
        finally:
            watchdog.cancel()

    def _failure(self, what: str) -> HammockError:
        self._log.seek(0)
        said = self._log.read(_LONGEST_LOG).decode(errors="replace").strip()
        code = self._process.returncode
        status = f"signal {-code}" if code < 0 else f"exit code {code}"
        message = f"{self._binary} serve --private {what} ({status})"
        return unavailable(f"{message}: {said}" if said else message)


def _checked(networks: Mapping[str, File]) -> Mapping[str, File]:
    if not isinstance(networks, Mapping):
        raise invalid_argument("networks", "give a mapping from each name to a file")
    for name, file in networks.items():
        if not isinstance(name, str) or not name or "=" in name:
            raise invalid_argument("networks", f"{name!r} is no name: it must be text with no '='")
        if not isinstance(file, (str, os.PathLike)) or not os.path.isfile(file):
            raise invalid_argument("networks", f"{file!r} is no file")
    return networks


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)


def _stop(process: "subprocess.Popen[bytes]", log: IO[bytes], owner: int) -> None:
    if os.getpid() == owner:  # A fork must leave its parent's server running.
        _end(process)
    log.close()


def _end(process: "subprocess.Popen[bytes]") -> None:
    with process:  # This closes the pipes.
        process.terminate()  # That alone may not do: a fork holds them open too.
        try:
            process.wait(_STOP_TIME)
        except subprocess.TimeoutExpired:
            process.kill()

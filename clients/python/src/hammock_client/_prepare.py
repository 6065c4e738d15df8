"""Runs `hammock prepare`, and words what it says for a caller who has no flags."""

import json
import os
import re
import subprocess
import warnings
from collections.abc import Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import grpc

from ._binary import find_binary, unavailable
from ._channel import File
from ._errors import HammockError, invalid_argument

_MAGIC = b"\x89HAMMOCK"
_BAD_USAGE, _BAD_INPUT, _BAD_OUTPUT = 2, 3, 5
# The keywords that are not spelled as the command's options are.
_OPTIONS = {"sums": "sum"}
_KEYWORDS = {option: keyword for keyword, option in _OPTIONS.items()}
_FLAG = re.compile(r"(?<![^\s(])--([a-z][a-z-]*)")


def prepare(source: File, out: File, *, binary: File | None = None, **options: Any) -> Path:
    """Reads a map, or any other file of a graph, and writes it to `out` ready to serve.

    The options are those of the command's prepare, with _ for -, as in

        prepare("city.osm.pbf", "city.hammock", ways="car", directed=True, turns=True,
                weight="time", edge_id="id", sums=["length"])

    A list repeats its option. Changes and routes' ids need `edge_id`. What may be
    a misreading gets a warning. `binary` is as for `Client.local`. Returns `out`.
    """
    program = find_binary(binary)
    flags = [flag for keyword, value in options.items() for flag in _flags(keyword, value)]
    files = f"--out={_path(out, 'out')}", _path(source, "source")
    try:
        done = subprocess.run(
            [program, "prepare", "--quiet", "--findings", *flags, *files],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as cause:
        raise unavailable(f"cannot run {program}: {cause.strerror}") from None
    said = _reworded(done.stderr, done.stdout)
    for warning in re.findall("^Warning: (.*)", said, re.MULTILINE):
        warnings.warn(warning, stacklevel=2)
    if done.returncode:
        raise _failure(program, done.returncode, said)
    return Path(out)


def is_prepared(file: File) -> bool:
    with open(file, "rb") as content:
        return content.read(len(_MAGIC)) == _MAGIC


def _path(file: Any, field: str) -> str:
    if not isinstance(file, (str, os.PathLike)):
        raise invalid_argument(field, f"it must be a path, not {file!r}")
    return str(os.path.abspath(file))  # So it is taken for no flag, and for no stream.


def _flags(keyword: str, value: Any) -> Iterator[str]:
    flag = "--" + _OPTIONS.get(keyword, keyword).replace("_", "-")
    for item in value if isinstance(value, (list, tuple)) else [value]:
        if keyword == "header" and isinstance(item, bool):
            yield f"{flag}={'yes' if item else 'no'}"
        elif item is True:
            yield flag
        elif item is None or item is False:
            continue
        elif isinstance(item, (str, Real, os.PathLike)):
            yield f"{flag}={os.fspath(item) if isinstance(item, os.PathLike) else item}"
        else:
            raise invalid_argument(keyword, f"{item!r} is no text, number, path or list of them")


def _reworded(said: str, findings: str) -> str:
    """Each line of `findings` has the phrases of a message, and the option that each names."""
    for line in findings.splitlines():
        try:
            phrases = json.loads(line)["phrases"]
        except (ValueError, TypeError, KeyError):
            continue
        original = "".join(phrase["text"] for phrase in phrases)
        said = said.replace(original, "".join(map(_as_keyword, phrases)))
    return said


def _as_keyword(phrase: Mapping[str, Any]) -> str:
    if "option" not in phrase:
        return str(phrase["text"])
    keyword = _KEYWORDS.get(phrase["option"], phrase["option"])
    if phrase.get("switch"):
        return f"{keyword}=True"
    return f"{keyword}={phrase['value']!r}" if "value" in phrase else f"{keyword}=..."


def _failure(program: str, code: int, said: str) -> HammockError:
    found = re.search("^hammock: (.*)", said, re.MULTILINE)
    is_old = found and found[1].startswith('unknown command "prepare"')
    if not found or is_old or code not in (_BAD_USAGE, _BAD_INPUT, _BAD_OUTPUT):
        return unavailable(f"{program} prepare failed, and may be too old: {said.strip()}")
    message = found[1]
    if code == _BAD_USAGE:  # These are about the call's own options, and come as text only.
        message = message.replace("unknown flag:", "there is no option")
        message = _FLAG.sub(lambda flag: _KEYWORDS.get(flag[1], flag[1]).replace("-", "_"), message)
    return HammockError(grpc.StatusCode.INVALID_ARGUMENT, message)

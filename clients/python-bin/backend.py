"""Packs the command into the wheel hammock_bin.

As a build backend (PEP 517), it compiles the checkout around it, with Go. As a
script, `backend.py BINARY FOLDER`, it packs a binary that is already built.
GOOS and GOARCH choose the platform. Debian's setuptools and hatchling take every
script for text, so this writes the archive itself.
"""

import base64
import hashlib
import os
import re
import stat
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# A static binary needs no C library, so one wheel serves both kinds of Linux.
# PEP 425 wants the tags sorted.
LINUX = "manylinux2014_{0}.manylinux_2_17_{0}.musllinux_1_1_{0}"
PLATFORMS = {
    "linux/amd64": LINUX.format("x86_64"),
    "linux/arm64": LINUX.format("aarch64"),
    "linux/386": LINUX.format("i686"),
    "linux/arm": LINUX.format("armv7l"),
    "linux/ppc64le": LINUX.format("ppc64le"),
    "linux/s390x": LINUX.format("s390x"),
    "darwin/amd64": "macosx_12_0_x86_64",  # Go 1.26 needs macOS 12.
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
    "windows/386": "win32",
}

METADATA = """\
Metadata-Version: 2.1
Name: hammock-bin
Version: {version}
Summary: The command hammock, which shrinks a weighted graph to its terminals
Requires-Python: >=3.10
"""
WHEEL = """\
Wheel-Version: 1.0
Generator: hammock
Root-Is-Purelib: false
"""


class UnsupportedOperation(Exception):
    """PEP 517 knows this name."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source is the whole repository: see `make dist`")


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    platform = go_platform()
    if platform not in PLATFORMS:
        raise UnsupportedOperation(f"no wheel has a tag for {platform}: use `go install`")
    with tempfile.TemporaryDirectory() as scratch:
        binary = Path(scratch, "hammock")
        go("build", "-trimpath", "-ldflags=-s -w", "-o", str(binary), "./cmd/hammock")
        return pack(binary, platform, Path(wheel_directory))


def go(*arguments: str) -> str:
    static = {**os.environ, "CGO_ENABLED": "0"}
    try:
        return subprocess.check_output(["go", *arguments], cwd=ROOT, env=static, text=True)
    except FileNotFoundError:
        raise SystemExit("building hammock-bin needs Go; its wheel does not") from None


def go_platform() -> str:
    return "/".join(go("env", "GOOS", "GOARCH").split())


def client_version() -> str:
    project = (ROOT / "clients/python/pyproject.toml").read_text(encoding="utf-8")
    (version,) = re.findall(r'^version = "(.+)"$', project, re.MULTILINE)
    return str(version)


def pack(binary: Path, platform: str, folder: Path) -> str:
    """Writes the wheel, and returns its name. An installer puts scripts on the PATH."""
    version, tags = client_version(), PLATFORMS[platform]
    stem = f"hammock_bin-{version}"
    suffix = ".exe" if platform.startswith("windows") else ""
    script, record = f"{stem}.data/scripts/hammock{suffix}", f"{stem}.dist-info/RECORD"
    tag_lines = "".join(f"Tag: py3-none-{tag}\n" for tag in tags.split("."))
    files = {
        "hammock_bin/__init__.py": (HERE / "hammock_bin/__init__.py").read_bytes(),
        "hammock_bin/py.typed": b"",
        script: binary.read_bytes(),
        f"{stem}.dist-info/METADATA": METADATA.format(version=version).encode(),
        f"{stem}.dist-info/WHEEL": (WHEEL + tag_lines).encode(),
    }
    rows = [f"{path},sha256={digest(data)},{len(data)}\n" for path, data in files.items()]
    files[record] = "".join([*rows, f"{record},,\n"]).encode()

    name = f"{stem}-py3-none-{tags}.whl"
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (stat.S_IFREG | (0o755 if path == script else 0o644)) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


if __name__ == "__main__":
    built, destination = map(Path, sys.argv[1:])
    if go_platform() in PLATFORMS:
        pack(built, go_platform(), destination)
    else:
        print(f"no wheel has a tag for {go_platform()}: skipping hammock_bin", file=sys.stderr)

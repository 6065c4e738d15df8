"""A progress bar on standard error, for a terminal or a notebook."""

import sys
import time

from .v1 import reduction_pb2 as pb

_STAGES = {
    pb.STAGE_SHRINK: "shrinking the graph",
    pb.STAGE_CANDIDATES: "running the methods",
    pb.STAGE_SEARCH: "searching",
    pb.STAGE_BUDGET: "fitting the budget",
    pb.STAGE_MEASURE: "measuring",
    pb.STAGE_PATHS: "tracing the paths",
    pb.STAGE_VERIFY: "verifying",
    pb.STAGE_DISTANCES: "computing the distances",
    pb.STAGE_ROUTES: "finding the routes",
}
_CELLS = 16
# The least seconds between two drawings. A notebook drops output that comes too fast.
_PAUSE = 0.1


class ProgressBar:
    """One line, which each stage fills anew."""

    def __init__(self) -> None:
        self._width = 0
        self._due = time.monotonic()

    def show(self, progress: pb.Progress) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _PAUSE
        bar = "#" * int(_CELLS * progress.fraction)
        stage = _STAGES.get(progress.stage, "working")
        line = f"[{bar:.<{_CELLS}}] {progress.fraction:4.0%} {stage}"
        if progress.distortion:
            line += f"; best so far: {progress.distortion:.4g}"
        if progress.non_terminals:
            line += f", keeping {progress.non_terminals:,} more"
        # Notebooks obey a carriage return, but not the code that erases a line.
        self._width = max(self._width, len(line))
        print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = 0

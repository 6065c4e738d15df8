"""A result in a few lines, as text or as a notebook's table."""

import html
import reprlib
from collections.abc import Sequence
from typing import Any, TypeAlias

from .v1.graph_pb2 import GraphSize
from .v1.minor_pb2 import Pair
from .v1.partition_pb2 import ChopRule
from .v1.reduction_pb2 import Report

#: Each has a heading and a text.
Facts: TypeAlias = Sequence[tuple[str, str]]

_MOST_NAMED = 5


def as_text(facts: Facts) -> str:
    return "\n".join(f"{heading}: {text}" for heading, text in facts)


def as_html(facts: Facts) -> str:
    left = 'style="text-align: left"'
    rows = (
        f"<tr><th {left}>{html.escape(heading)}</th><td {left}>{html.escape(text)}</td></tr>"
        for heading, text in facts
    )
    # The classes keep a notebook from reading an id with dollar signs as a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


def of_message(summary: Any) -> Facts:
    """Lists the fields that are set."""
    facts = [
        (field.name.replace("_", " ").capitalize(), _field_text(field, value))
        for field, value in summary.ListFields()
        if field.name not in ("warnings", "obeyed")
    ]
    return [*facts, *(("Warning", warning) for warning in getattr(summary, "warnings", ()))]


def _field_text(field: Any, value: Any) -> str:
    if field.enum_type and field.enum_type.name == "ChopRule":
        return str(ChopRule.Name(value)).removeprefix("CHOP_RULE_").lower()
    return _text(value)


def of_report(report: Report) -> Facts:
    directed = ", directed" if report.directed else ""
    turns = ", with turns" if report.obeyed.turns else ""
    facts = [
        ("Input", _size(report.input) + directed + turns),
        ("Terminals", f"{report.terminals:,}"),
        ("Minor", _size(report.minor)),
        ("Distortion", f"{report.distortion:.6g} ({'exact' if report.exact else 'or more'})"),
    ]
    if report.distortion > 1 and report.HasField("worst_pair"):
        facts.append(("Worst pair", _pair(report.worst_pair)))
    if report.HasField("optimum_at_least"):
        facts.append(("Optimum", _optimum(report)))
    if report.non_terminals_at_least:
        facts.append(("Other vertices needed", f"at least {report.non_terminals_at_least:,}"))
    if report.unreachable_pairs:
        facts.append(("Pairs with no path", f"{report.unreachable_pairs:,}"))
    if report.timed_out:
        facts.append(("Time limit", "it cut the search short"))
    facts.append(("Guarantee", report.guarantee_text))
    return [*facts, *(("Warning", warning) for warning in report.warnings)]


def _pair(pair: Pair) -> str:
    return (
        f"{reprlib.repr(pair.source)} to {reprlib.repr(pair.target)}, "
        f"{pair.minor_distance:.6g} in the minor and {pair.input_distance:.6g} in the input"
    )


def _optimum(report: Report) -> str:
    text = f"at least {report.optimum_at_least:.6g}"
    if report.exact and report.distortion <= report.optimum_at_least:
        text = "this minor is optimal"
    if report.forcing_terminals:
        forcing = some(report.forcing_terminals, report.forcing_terminal_count)
        text += f"; the bound is forced by {forcing}"
    return text


def _text(value: Any) -> str:
    if isinstance(value, GraphSize):
        return _size(value)
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:.6g}"
    return some(value, len(value))


def _size(size: GraphSize) -> str:
    vertices = "vertex" if size.vertices == 1 else "vertices"
    edges = "edge" if size.edges == 1 else "edges"
    return f"{size.vertices:,} {vertices} and {size.edges:,} {edges}"


def some(ids: Sequence[Any], count: int) -> str:
    named = [reprlib.repr(id) for id in ids[:_MOST_NAMED]]
    more = f" and {count - len(named):,} more" if count > len(named) else ""
    return ", ".join(named) + more

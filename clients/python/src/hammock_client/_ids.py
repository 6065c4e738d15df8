"""Gives any hashable objects ids, which are text."""

from collections.abc import Hashable, Sequence
from itertools import count

# The text of a big tuple or set could pass the server's limit on ids.
_LONGEST_MADE_ID = 200


def text(vertex: Hashable) -> str:
    id = vertex if type(vertex) is str else str(vertex)[:_LONGEST_MADE_ID]
    # A Python string may hold lone surrogates, and UTF-8 may not.
    return id if id.isascii() else id.encode(errors="backslashreplace").decode()


def distinct_ids(vertices: Sequence[Hashable]) -> list[str]:
    ids = [text(vertex) for vertex in vertices]
    taken = set(ids)
    if len(taken) == len(ids):
        return ids
    # A string keeps its text, even from an earlier vertex that prints alike.
    owners = {id: i for i, id in enumerate(ids) if isinstance(vertices[i], str)}
    suffixes = count(2)
    for i, id in enumerate(ids):
        if owners.setdefault(id, i) != i:
            while ids[i] in taken:
                ids[i] = f"{id}#{next(suffixes)}"
            taken.add(ids[i])
    return ids

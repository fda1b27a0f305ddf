"""Batches of stations, so that start-up does not dominate the jobs.

A batch holds the stations whose hashes start with its bits, and splits in two when it outgrows the batch size.
Adding a station therefore changes its own batch and no other.
"""

import hashlib
import math
from collections.abc import Iterable

_ROOT = "b"


def _address(station: str) -> str:
    return _ROOT + f"{int.from_bytes(hashlib.sha256(station.encode()).digest()[:8]):064b}"


def in_batch(station: str, batch: str) -> bool:
    return _address(station).startswith(batch)


def make_batches(stations: Iterable[str], size: int, unnamed: int = 0) -> dict[str, list[str]]:
    """Each batch's stations. Room is left for `unnamed` more, whose names are not known yet."""
    least_bits = math.ceil(math.log2(max(unnamed / size, 1)))
    addresses = {station: _address(station) for station in sorted(set(stations))}

    def split(batch: str, members: list[str]) -> dict[str, list[str]]:
        if len(members) <= size and len(batch) > least_bits:
            return {batch: members} if members or unnamed else {}
        halves = (split(batch + bit, [s for s in members if addresses[s][len(batch)] == bit]) for bit in "01")
        return next(halves) | next(halves)

    return split(_ROOT, list(addresses))

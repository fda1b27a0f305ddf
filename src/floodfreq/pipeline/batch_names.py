"""Which batch a station belongs to: the one whose name is the start of the bits of its hash."""

import hashlib

ROOT_BATCH = "b"


def address_of(station: str) -> str:
    return ROOT_BATCH + f"{int.from_bytes(hashlib.sha256(station.encode()).digest()[:8]):064b}"


def in_batch(station: str, batch: str) -> bool:
    return address_of(station).startswith(batch)

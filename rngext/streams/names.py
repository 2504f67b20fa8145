"""Which stream a name stands for. Users' results depend on this rule, so it never changes."""

import hashlib

# With fewer streams, two of a model's names would share one too often.
FEWEST_STREAMS = 2**32


def name_hash(name: str) -> int:
    """Return the first 8 bytes of the SHA-256 of a name's UTF-8, read with the highest first."""
    return int.from_bytes(hashlib.sha256(str.encode(name)).digest()[:8], "big")


def index_of_name(name: str, stream_count: int) -> int:
    """Return the index of the stream that a name stands for."""
    if stream_count < FEWEST_STREAMS:
        raise too_few_streams(stream_count)
    return name_hash(name) % stream_count


def too_few_streams(stream_count: int) -> ValueError:
    """Return the error for a name among so few streams."""
    return ValueError(
        f"a named stream needs 2**32 streams or more, so that names do not collide, and there are "
        f"{stream_count}: number the streams, or use MRG32k3a"
    )

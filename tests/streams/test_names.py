"""Named streams. A failure here is a break for users: never edit the data."""

import enum
import json

import numpy as np
import pytest
from support.frozen import DATA

import rngext

STREAMS = rngext.Streams(rngext.MRG32k3a(42))
# From sha256sum. Those of "" and "abc" are also the well-known test vectors of SHA-256.
HASHES = json.loads((DATA / "stream_names.json").read_text("utf-8"))


@pytest.mark.parametrize("name", HASHES)
@pytest.mark.parametrize(
    "streams",
    [STREAMS, rngext.Streams(rngext.LCG128(1)), rngext.Streams(rngext.KISS99(1), 2**40, 2**20)],
    ids=["nearly 2^64 streams", "over 2^32", "over 2^64"],
)
def test_a_name_is_the_stream_at_its_hash(streams, name):
    index = int(HASHES[name], 16) % streams.stream_count
    assert streams[name].random() == streams[index].random()
    assert streams[name, 3].random() == streams[name, :4][3].random() == streams[index, 3].random()


def test_names_in_arrays_and_other_strings():
    class Source(enum.StrEnum):
        BIRTHS = "births"

    expected = [[STREAMS[name, j].random() for j in (4, 9)] for name in ("births", "deaths")]
    for name in "births", np.str_("births"), Source.BIRTHS:
        assert STREAMS[name, [4, 9]].random().tolist() == expected[0]
    for names in [["births"], ["deaths"]], np.array([["births"], ["deaths"]]):
        assert STREAMS[names, [4, 9]].random().tolist() == expected


def test_names_need_enough_streams():
    cls = rngext.LCG.define(a=5, c=1, m=2**64)
    rngext.Streams(cls(1), 2**32)["births"]
    for streams in rngext.Streams(cls(1), 2**32 + 1), rngext.Streams(rngext.KISS99(1)):
        with pytest.raises(ValueError, match=f"there are {streams.stream_count}"):
            streams["births"]


@pytest.mark.parametrize("index", [(0, "births"), b"births"])
def test_only_a_stream_has_a_name_and_only_text_is_one(index):
    with pytest.raises(TypeError, match="must be an integer"):
        STREAMS[index]

"""Compressed files, Parquet, and binary values read as a stream."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from rngext.io import ReadError, _text, read, read_exact, stream
from rngext.io._cells import binary

U = np.random.default_rng(1).random(300)
TEXT = "\n".join(map(str, U.tolist())).encode()
WORDS = np.random.default_rng(2).integers(0, 2**32, 300, "<u4")
packers = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])


@packers
def test_compression_is_found_by_content(pack, tmp_path):
    assert read(io.BytesIO(pack(TEXT))).values.tolist() == U.tolist()
    assert read(io.BytesIO(pack(TEXT[:99]) + pack(TEXT[99:]))).values.tolist() == U.tolist()
    assert read(io.BytesIO(gzip.compress(pack(TEXT)))).values.tolist() == U.tolist()
    (tmp_path / "x.u32.gz").write_bytes(pack(WORDS.tobytes()))
    assert read_exact(tmp_path / "x.u32.gz").values.tolist() == WORDS.tolist()
    (tmp_path / "plain.gz").write_bytes(TEXT)
    assert read(tmp_path / "plain.gz").values.tolist() == U.tolist()


@packers
def test_damaged_compression(pack):
    data = pack(TEXT)
    with pytest.raises(ReadError, match="cut short"):
        read(io.BytesIO(data[:-9]))
    with pytest.raises(ReadError, match="damaged"):
        read(io.BytesIO(data[:500] + bytes([data[500] ^ 1]) + data[501:]))


@packers
def test_a_bomb_is_unpacked_no_further_than_the_limit(pack, monkeypatch):
    monkeypatch.setattr(_text, "MAX_TEXT_BYTES", 10**5)
    monkeypatch.setattr(binary, "MAX_VALUES", 10**5)
    monkeypatch.setattr("rngext.io._request.MAX_VALUES", 10**5)
    bomb = pack(b"\n" * 2**18) * 40_000
    for options in ({}, {"format": "u32"}, {"format": "bits"}):
        source = io.BytesIO(bomb)
        with pytest.raises(ReadError, match="limit"):
            read(source, **options)
        assert source.tell() < len(bomb) / 2


def test_words_that_begin_like_gzip_are_words():
    data = b"\x1f\x8b\x08" + WORDS.tobytes()[3:]
    assert read_exact(io.BytesIO(data), format="u32").values.tobytes() == data


def test_an_archive_is_not_taken_for_words():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("u.txt"))
    with pytest.raises(ReadError, match="tar archive; unpack it"):
        read(io.BytesIO(packed.getvalue()))


def parquet(frame):
    pytest.importorskip("pyarrow")
    return io.BytesIO(pd.DataFrame(frame).to_parquet())


def test_parquet():
    frame = pd.DataFrame({"run": range(300), "who": "a", "u": U}, index=WORDS)
    sample = read(parquet(frame))
    assert (sample.values.tolist(), sample.column) == (U.tolist(), "u")
    assert read(parquet(frame), column="run", count=3).values.tolist() == [0, 1, 2]
    assert read(parquet({"u": U.astype("f4")})).values.dtype == np.float32
    assert read(parquet({"u": [Decimal("0.29")]})).values.tolist() == [0.29]
    assert read(parquet({"heads": [True, False]})).values.tolist() == [1, 0]
    assert read(parquet({"a": U[0::2], "b": U[1::2]}), grid=True).values.tolist() == U.tolist()
    gapped = {"x": pd.array([2**63 + 1, None, 5], "UInt64")}
    with pytest.raises(ReadError, match=r"value 2 is missing.*skip_invalid=True"):
        read_exact(parquet(gapped))
    assert read_exact(parquet(gapped), skip_invalid=True).values.tolist() == [2**63 + 1, 5]


def test_parquet_mistakes(monkeypatch):
    data = parquet({"a": U, "b": U, "who": "x"}).getvalue()
    for damaged, options, message in [
        (data, {}, "choose with column="),
        (data, {"column": "who"}, "holds no numbers"),
        (data[:-20], {}, "not a sound Parquet"),
    ]:
        with pytest.raises(ReadError, match=message):
            read(io.BytesIO(damaged), **options)
    monkeypatch.setattr("rngext.io._request.MAX_VALUES", 100)
    with pytest.raises(ReadError, match="limit of 100 values"):
        read(io.BytesIO(data), column="a")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=r"\[parquet\]"):
        read(io.BytesIO(data))


def test_a_stream_gives_each_value_once_and_says_what_it_left():
    with stream(io.BytesIO(gzip.compress(WORDS.tobytes() + b"x")), "u32") as words:
        pieces = [words(n).tolist() for n in (7, 0, 1000, 5)]
    assert pieces == [WORDS[:7].tolist(), [], WORDS[7:].tolist(), []]
    assert str(words).splitlines() == [
        "Read 300 values from the input",
        "  unpacked from gzip",
        "  left out 1 byte after the last whole word",
    ]
    with stream(io.BytesIO(U.tobytes()), "f64", count=10) as floats:
        assert (floats(6).tolist(), floats(6).tolist()) == (U[:6].tolist(), U[6:10].tolist())


def test_a_stream_points_out_words_of_31_bits():
    with stream(io.BytesIO((WORDS >> 1).tobytes()), "u32") as words:
        words(300)
    assert f"support={range(2**31)}" in str(words)


def test_a_stream_checks_its_range():
    with (  # noqa: PT012
        pytest.raises(ReadError, match="the input: value 4 is 9, which is not from 1 to 6"),
        stream(io.BytesIO(bytes([1, 6, 2, 9])), "u8", support=range(1, 7)) as rolls,
    ):
        assert rolls(2).tolist() == [1, 6]
        rolls(2)

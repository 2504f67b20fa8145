import io
import pickle
import struct

import numpy as np
import pytest

from rngext.io import ReadError, read, read_exact


def saved(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return io.BytesIO(stream.getvalue())


@pytest.mark.parametrize(
    ("format", "data", "values"),
    [
        ("u32", struct.pack("<3I", 0, 2**31, 2**32 - 1), [0, 0.5, 1 - 2**-32]),
        ("u64", struct.pack("<3Q", 0, 2**63, 2**64 - 1), [0, 0.5, 1 - 2**-53]),
    ],
)
def test_words_become_fractions_below_one(format, data, values, tmp_path):
    assert read(io.BytesIO(data), format=format).values.tolist() == values
    assert read(io.BytesIO(data), format=format, count=2).values.tolist() == values[:2]
    (tmp_path / f"x.{format}").write_bytes(data)
    assert read(tmp_path / f"x.{format}").values.tolist() == values


def test_words_with_a_modulus():
    data = struct.pack("<2I", 3, 12)
    assert read(io.BytesIO(data), format="u32", modulus=16).values.tolist() == [3 / 16, 0.75]
    assert read_exact(io.BytesIO(data), format="u32").values.tolist() == [3, 12]
    with pytest.raises(ReadError, match="value 2 is 12, which is not from 0 to 9"):
        read(io.BytesIO(data), format="u32", modulus=10)


def test_a_broken_last_word_is_not_dropped():
    with pytest.raises(ReadError, match=r"1 byte into a word.*count=2"):
        read(io.BytesIO(bytes(9)), format="u32")


def test_a_pipe_may_deliver_a_few_bytes_at_a_time():
    class Trickle(io.BytesIO):
        def read(self, size):
            return super().read(min(size, 3))

    assert read_exact(Trickle(struct.pack("<2Q", 5, 6)), format="u64").values.tolist() == [5, 6]


def test_too_many_words_are_refused_unread(tmp_path):
    with (tmp_path / "x.u32").open("wb") as file:
        file.truncate(4 * 10**8 + 4)
    with pytest.raises(ReadError, match="limit of 100,000,000"):
        read(tmp_path / "x.u32")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.random.default_rng(1).bytes(4000), "format='u32'"),
        (bytes(4000), "format='u32'"),
        (pickle.dumps([0.1, 0.2]), "pickles are never loaded"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
        (saved(np.array([0.1, None])).getvalue(), "pickled objects"),
        (saved(np.array([1j])).getvalue(), "complex128"),
        (saved(np.array([])).getvalue(), "no numbers"),
        (saved(np.array([0.1, np.nan])).getvalue(), "value 2 is nan"),
        (saved(np.ones(4)).getvalue()[:-1], "cut short"),
        (saved(np.ones(4)).getvalue()[:30], "not a sound .npy file"),
        (saved(np.ones(4)).getvalue() * 2, "more data follows"),
        (saved(np.ones(1)).getvalue().replace(b"1,), }" + b" " * 9, b"9999999999,), }"), "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files(data, message):
    with pytest.raises(ReadError, match=message):
        read(io.BytesIO(data))


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4"])
def test_npy_is_read_row_by_row(order, dtype):
    array = np.array([[0.5, 0.25], [0.75, 0.125]], dtype, order=order)
    values = read(saved(array)).values
    assert values.tolist() == [0.5, 0.25, 0.75, 0.125]
    assert values.flags.writeable
    assert read(saved(array), column=2).values.tolist() == [0.25, 0.125]
    assert read(saved(array), count=3).values.tolist() == [0.5, 0.25, 0.75]


def test_npy_fields_integers_and_gaps():
    table = np.array([(1, 0.5), (3, np.inf)], [("x", "i2"), ("u", "f8")])
    with pytest.raises(ReadError, match=r"'x'.*'u'.*column="):
        read(saved(table))
    assert read(saved(table), column="x", modulus=2**40).values.tolist() == [2**-40, 3 * 2**-40]
    sample = read(saved(table), column="u", skip_invalid=True)
    assert (sample.values.tolist(), sample.column) == ([0.5], "u")
    assert sample.notes[0] == "left out 1 invalid value, the first at position 2"
    with pytest.raises(ReadError, match="not an integer"):
        read_exact(saved(np.array([2.0**60])))


@pytest.mark.parametrize(
    ("format", "code", "numbers", "values"),
    [
        ("u8", "B", [0, 128, 255], [0, 0.5, 255 / 256]),
        ("u16", "H", [0, 2**15, 1], [0, 0.5, 2**-16]),
        ("f32", "f", [0.25, -3, 0], [0.25, -3, 0]),
        ("f64", "d", [0.1, 1e300, 0], [0.1, 1e300, 0]),
    ],
)
def test_narrow_words_and_floats(format, code, numbers, values):
    data = struct.pack(f"<3{code}", *numbers)
    assert read(io.BytesIO(data), format=format).values.tolist() == values
    assert read_exact(io.BytesIO(data), format=format, count=1).values.tolist() == numbers[:1]


def test_bytes_of_another_kind_are_pointed_out():
    rng = np.random.default_rng(1)
    words = rng.bytes(8000)
    assert read(io.BytesIO(words), format="u64").notes == ()
    assert "format='f64'" in str(read(io.BytesIO(rng.random(99).tobytes()), format="u64"))
    assert "those of text" in str(read(io.BytesIO(b"0.25\n" * 40), format="u32"))
    assert "top bit" in str(read(io.BytesIO(np.frombuffer(words, "<u4") >> 1), format="u32"))
    with pytest.raises(ReadError, match=r"not floats of that size; check format=$"):
        read(io.BytesIO(words), format="f32")
    with pytest.raises(ReadError, match="text mode"):
        read(io.BytesIO(words.replace(b"\n", b"\r\n")), format="u8")
    with pytest.raises(ReadError, match="open it with 'rb'"):
        read(io.StringIO("abcd"), format="u32")

import contextlib
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rngext.io import parse_integer


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2**31-1", 2147483647),
        ("2^31-1", 2147483647),
        (" 2 ^ 31 − 1 ", 2147483647),
        ("0x5DEECE66D", 25214903917),
        ("0x1e+5", 35),
        ("1e6", 1000000),
        ("1.5E3", 1500),
        ("1e30", 10**30),
        ("1_000", 1000),
        ("007", 7),
        ("-2**2", -4),
        ("2**3**2", 512),
        ("3*(2^4+1)", 51),
        ("1**2**99", 1),
    ],
)
def test_spellings(text, value):
    assert parse_integer(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1.5",
        "1e-3",
        "2**-1",
        "2**",
        "(1",
        "1)",
        "1 2",
        "1,000",
        "4/2",
        "abs(1)",
        "٣",
        "(" * 999,
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(ValueError, match="not an integer"):
        parse_integer(text)


@pytest.mark.parametrize(
    "text", ["2**2**99", "9^9^9", "1e999999999", "2**4096", "2**4000*2**4000", "9" * 5000]
)
def test_huge_values_are_refused_before_they_are_computed(text):
    with pytest.raises(ValueError, match="limit is 4096 bits"):
        parse_integer(text)


expressions = st.recursive(
    st.integers(0, 10**20).flatmap(lambda n: st.sampled_from([str(n), hex(n)])),
    lambda inner: (
        st.tuples(inner, st.sampled_from(["+", "-", " * ", "*-"]), inner).map("".join)
        | st.builds("({})**{}".format, inner, st.integers(0, 2))
    ),
    max_leaves=5,
)


@given(expressions)
def test_agrees_with_python(text):
    assert parse_integer(text) == parse_integer(text.replace("**", "^")) == eval(text)


@given(
    st.text("0123456789xe*^+-()._ ", max_size=12) | st.text(string.printable + "²٣−", max_size=8)
)
def test_any_text_gives_an_integer_or_a_value_error(text):
    with contextlib.suppress(ValueError):
        assert type(parse_integer(text)) is int

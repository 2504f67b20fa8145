"""Labels, several columns, and draws without replacement."""

import io
import json
import pickle
import string
import textwrap
import uuid

import numpy as np
import pandas as pd
import pytest

from rngext.io import ReadError, Sample, read

RNG = np.random.default_rng(24)
COIN = RNG.choice(["H", "T"], 120).tolist()
WORDS = [{"H": "Heads", "T": "Tails"}[x] for x in COIN]
HANDS = RNG.choice(["full house", "one pair", "three of a kind"], 120).tolist()
SIGNS = [{"H": "+", "T": "-"}[x] for x in COIN]
TURNS = [{"H": "L", "T": "R"}[x] for x in COIN]
FLAGS = [x == "H" for x in COIN]
CARDS = RNG.choice([*map(str, range(2, 11)), *"JQKA"], 300).tolist()
WHEEL = RNG.choice(["00", *map(str, range(37))], 900).tolist()
TOKENS = ["".join(token) for token in RNG.choice([*string.ascii_letters, *"0123456789"], (90, 16))]
DRAWS = np.sort([RNG.permutation(49)[:6] + 1 for _ in range(40)])
DECKS = [RNG.permutation([a + b for a in "A23456789TJQK" for b in "SHDC"]) for _ in range(30)]
DICE = RNG.integers(1, 7, (50, 2))


def load(text, **options):
    return read(io.BytesIO(text) if isinstance(text, bytes) else io.StringIO(text), **options)


def lines(template, values):
    return "".join(template.format(x=x, n=n) + "\n" for n, x in enumerate(values, 1))


def joined(mark, template="{}"):
    return [mark.join(map(template.format, draw)) for draw in DRAWS]


def saved(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


LABELLED = {
    "one a line": (lines("{x}", COIN), COIN),
    "with a header": ("result\n" + lines("{x}", WORDS), WORDS),
    "with a title": ("My coin, 120 tosses\n\n" + lines("{x}", WORDS), WORDS),
    "numbered": ("toss,result\n" + lines("{n},{x}", WORDS), WORDS),
    "dated": ("day;result\n" + lines("2024-01-01 {n};{x}", WORDS), WORDS),
    "quoted": ('"","x"\n' + lines('"{n}","{x}"', WORDS), WORDS),
    "run together": ("".join(COIN), COIN),
    "wrapped": ("flips\n" + textwrap.fill("".join(COIN), 50), COIN),
    "in fives": (textwrap.fill(" ".join(textwrap.wrap("".join(COIN), 5)), 30), COIN),
    "with spaces": (textwrap.fill(" ".join(WORDS), 50), WORDS),
    "with commas": (", ".join(WORDS), WORDS),
    "with spaces in them": (lines("{x}", HANDS), HANDS),
    "a Python list": (str(WORDS), WORDS),
    "a NumPy print": (str(np.array(COIN)), COIN),
    "R": (f"c({json.dumps(COIN)[1:-1]})", COIN),
    "R's left and right": (str(TURNS).replace("[", "c(").replace("]", ")"), TURNS),
    "an R print": ("[1] " + json.dumps(COIN)[1:-1].replace(",", ""), COIN),
    "JSON": (json.dumps({"seed": 1, "tosses": WORDS}), WORDS),
    "JSON booleans": (json.dumps(FLAGS), [str(x).lower() for x in FLAGS]),
    "pandas booleans": (pd.DataFrame({"hit": FLAGS}).to_csv(), list(map(str, FLAGS))),
    "npy": (saved(np.array(WORDS)), WORDS),
    "signs": (lines("{x}", SIGNS), SIGNS),
    "decks": (lines("{x}", map(" ".join, DECKS)), np.ravel(DECKS).tolist()),
    "cards": (lines("{x}", CARDS), CARDS),
    "roulette": ("pocket\n" + lines("{x}", WHEEL), WHEEL),
    "tokens": (lines("{x}", TOKENS), list("".join(TOKENS))),
    "tokens with a header": ("token\n" + lines("{x}", TOKENS), list("".join(TOKENS))),
    "tokens between words": (lines("Key {n}: {x}", TOKENS), list("".join(TOKENS))),
    "numbered tokens": ("id,token\n" + lines("{n},{x}", TOKENS), list("".join(TOKENS))),
}


@pytest.mark.parametrize("name", LABELLED)
def test_labels_are_listed_and_then_read(name):
    text, values = LABELLED[name]
    with pytest.raises(ReadError) as error:
        load(text)
    labels = error.value.options["support"]
    assert sorted(labels) == sorted(set(values))
    sample = load(text, support=labels)
    assert (sample.values.tolist(), sample.support) == (values, labels)


def test_tokens_are_not_offered_with_the_characters_that_their_format_fixes():
    uuids = [str(uuid.UUID(bytes=RNG.bytes(16), version=4)) for _ in range(200)]
    with pytest.raises(ReadError, match="positions 9, 14, 15, 19, 20, 24 hardly vary") as error:
        load(lines("{x}", uuids))
    labels = error.value.options["support"]
    assert sorted(labels) == sorted("0123456789abcdef")
    with pytest.raises(ReadError, match="none of the labels"):
        load(lines("{x}", uuids), support=labels)


@pytest.mark.parametrize("mark", [" ", ",", ""])
@pytest.mark.parametrize("title", ["Tokens", "My tokens", "seeds 1 2 3"])
def test_a_title_above_one_line_of_tokens_is_none_of_them(title, mark):
    sample = load(f"{title}\n{mark.join(TOKENS)}", support=string.ascii_letters + string.digits)
    assert "".join(sample.values) == "".join(TOKENS)


def test_a_run_of_labels_may_end_in_a_short_line():
    sample = load(f"{TOKENS[0]}\nab", support=string.ascii_letters + string.digits)
    assert "".join(sample.values) == TOKENS[0] + "ab"


def test_labels_may_be_any_marks():
    marks = string.punctuation
    tokens = ["".join(token) for token in RNG.choice(list(marks), (3000, 30))]
    assert "".join(load(lines("{x}", tokens), support=marks).values) == "".join(tokens)


def test_labels_in_parquet():
    pytest.importorskip("pyarrow")
    data = pd.DataFrame({"n": range(120), "side": pd.Categorical(WORDS), "hit": FLAGS}).to_parquet()
    assert load(data, support=["Heads", "Tails"]).values.tolist() == WORDS
    assert (load(data, support=[True, False]).values == "True").tolist() == FLAGS


@pytest.mark.parametrize("slip", ["HT", "h", "NA"])
def test_a_slip_is_not_made_a_label(slip):
    with pytest.raises(ReadError, match=f"line 61: '{slip}' is none of the labels") as error:
        load(lines("{x}", [*COIN[:60], slip, *COIN[60:]]), support="HT")
    assert "support" not in error.value.options


@pytest.mark.parametrize("first", ["", "NA", "Haeds"])
def test_a_slip_in_the_first_row_is_no_header(first):
    with pytest.raises(ReadError, match="line 2, column 2"):
        load("toss,side\n" + lines("{n},{x}", [first, *WORDS]), support=["Heads", "Tails"])


def test_integers_that_are_spelt_differently():
    wheel = lines("{x}", WHEEL)
    with pytest.raises(ReadError, match="'0' and '00' read as the same integer"):
        load(wheel, support=range(37))
    assert len(load(wheel, support=range(37), format="text")) == 900
    padded = load(lines("{x}", DICE[:, 0]) + lines("{x:02}", DICE[:, 1]), support=range(1, 7))
    assert padded.values.tolist() == DICE.T.ravel().tolist()
    assert "'01' and '1' read as the same integer" in str(padded)


def test_several_columns_are_read_in_the_order_given():
    text = "die1,die2,sum\n" + "".join(f"{a},{b},{a + b}\n" for a, b in np.tile(DICE, (400, 1)))
    with pytest.raises(ReadError) as error:
        load(text)
    assert error.value.options == {"column": ["die1", "die2"]}
    assert load(text, column=["die2", 1]).rows.tolist() == np.tile(DICE, (400, 1))[:, ::-1].tolist()
    with pytest.raises(ReadError, match="chosen twice"):
        load(text, column=["die1", 1])


LOTTERIES = {
    "bare": lines("{x}", joined(" ")),
    "named": "date,b1,b2,b3,b4,b5,b6\n" + lines("2005-01-{n:02},{x}", joined(",")),
    "with a multiplier": "Ball 1;Ball 2;Ball 3;Ball 4;Ball 5;Ball 6;Times\n"
    + lines("{x};2", joined(";")),
    "in one cell": "Draw Date,Numbers,Times\n"
    + lines("01/{n:02}/2005,{x},2", joined(" ", "{:02}")),
    "in one cell between tabs": "Draw\tWinning Numbers\n" + lines("{n}\t{x}", joined(" ")),
    "with dashes": "date,numbers\n" + lines("2005-01-{n:02},{x}", joined("-", "{:02}")),
    "quoted": "draw,numbers\n" + lines('{n},"{x}"', joined(", ")),
    "as lists": pd.DataFrame({"balls": DRAWS.tolist()}).to_csv(),
    "numbered lines": lines("{n}. {x}", joined(", ")),
    "named lines with tabs": "a1\ta2\ta3\ta4\ta5\ta6\n" + lines("Draw {n}: {x}", joined("\t")),
    "named lists": lines("Draw {n}: [{x}]", joined(", ")),
    "named lines": lines("Draw {n}: {x}", joined(", ")),
    "JSON": json.dumps([{"day": "Sat", "balls": draw} for draw in DRAWS.tolist()]),
    "npy": saved(DRAWS),
}


@pytest.mark.parametrize("name", LOTTERIES)
def test_draws_keep_their_rows(name):
    sample = load(LOTTERIES[name], support=range(1, 50), replace=False)
    assert (sample.values.tolist(), len(sample)) == (DRAWS.tolist(), DRAWS.size)
    first = load(LOTTERIES[name], support=range(1, 50), replace=False, count=20)
    assert first.values.tolist() == DRAWS[:3].tolist()


@pytest.mark.parametrize("width", [1, 10, 13, 52])
def test_one_shuffle_is_one_draw_however_it_is_wrapped(width):
    deck = np.random.default_rng(1).permutation(52).tolist()
    text = lines("{x}", [" ".join(map(str, deck[i : i + width])) for i in range(0, 52, width)])
    assert load(text, support=range(52), replace=False).values.tolist() == deck


def test_whole_shuffles_in_one_column_or_below_numbered_names():
    decks = [RNG.permutation(9).tolist() for _ in range(5)]
    options = {"support": range(9), "replace": False}
    assert load(lines("{x}", np.ravel(decks)), **options).values.tolist() == decks
    with pytest.raises(ReadError, match="skip=1 to leave it out, or skip=0 to read it"):
        load(text := pd.DataFrame(decks).to_csv(index=False), **options)
    assert load(text, skip=1, **options).values.tolist() == decks


def test_draws_must_be_of_one_length():
    with pytest.raises(ReadError, match="draw 41 has not the 6 values"):
        load(LOTTERIES["bare"] + "1 2 3\n", support=range(1, 50), replace=False)


@pytest.mark.parametrize(("template", "first"), [("{n} Jan 7 at {x}", 5), ("{x} + 7", 1)])
def test_numbers_that_text_parts_from_a_draw_are_not_taken_for_balls(template, first):
    text, options = lines(template, joined(" ")), {"support": range(1, 50), "replace": False}
    with pytest.raises(ReadError) as error:
        load(text, **options)
    assert error.value.options == {"column": ...}
    assert load(text, column=range(first, first + 6), **options).values.tolist() == DRAWS.tolist()


def test_a_value_is_not_dropped_with_the_text_beside_it():
    text = "Ann 4, 1, 6, 2\nBob 2, 3, 3, 5\nCy 6, 1, 2, 4\n"
    with pytest.raises(ReadError, match="'Ann 4' in column 1 may hold a value"):
        load(text)
    for labels in (["run 1", "run 2", "run 3"], ["side 1", "side 2", "side 1"], ["1:", "2:", "3:"]):
        assert load(lines("{x},1,6,2", labels)).values.tolist() == [1, 6, 2] * 3
    assert load("Run 1:,1,6,2").values.tolist() == [1, 6, 2]
    assert load("1. 19, 13, 4\n2. 17, 6\n3. 1, 9, 1\n", grid=True).values.sum() == 70


def test_a_label_that_holds_a_flag_is_only_a_label():
    assert len(load("run,u\n" + "model-v2,0.441234567891\n" * 3)) == 3


@pytest.mark.parametrize("format", [None, "bits"])
def test_bits_without_their_leading_zeros_are_pointed_out(format):
    with pytest.raises(ReadError, match=r"uneven.*leading zeros"):
        load(lines("{x:b}", [0, *RNG.bytes(300)]), format=format)


def test_pickles_name_the_public_package_and_released_ones_open():
    sample = load("0.5\n0.25\n")
    assert b"io._" not in pickle.dumps(sample)
    released = b"ccopy_reg\n_reconstructor\n(crngext.io._read\nSample\nc__builtin__\nobject\nNtR."
    assert (type(old := pickle.loads(released)), old.rows) == (Sample, None)
    error = pickle.loads(pickle.dumps(ReadError("it is odd", "give {}", skip=1)))
    assert (str(error), error.options) == ("it is odd; give skip=1", {"skip": 1})


def test_a_comma_after_a_label_that_ends_in_a_number_is_not_guessed():
    text, rolls = lines("Jan {n},{x}", DICE[:, 0]), DICE[:, 0].tolist()
    with pytest.raises(ReadError) as error:
        load(text)
    assert error.value.options == {"decimal": ",", "delimiter": ","}
    assert load(text, delimiter=",").values.tolist() == rolls
    assert load(text, support=range(1, 7)).values.tolist() == rolls
    assert load("day,roll\n" + text).values.tolist() == rolls
    for heights in ("name height\nAnn 1,58\nBob 1,8\n", "Ann: 1,58\nBob: 1,8\n"):
        assert load(heights).values.tolist() == [1.58, 1.8]


@pytest.mark.parametrize("players", [[1, 2] * 25, [1] * 25 + [2] * 25])
def test_numbered_groups_are_not_taken_for_values(players):
    text = "".join(f"Player {a} rolled {b}\n" for a, b in zip(players, DICE[:, 0], strict=True))
    with pytest.raises(ReadError) as error:
        load(text, support=range(1, 7))
    assert "column" in error.value.options


def test_draws_may_be_numbered_newest_first():
    text = "".join(f"{40 - i} {draw}\n" for i, draw in enumerate(joined(" ")))
    assert load(text, support=range(1, 50), replace=False).values.tolist() == DRAWS.tolist()


@pytest.mark.parametrize(
    "text", [lines("Jan 2005 {x}", joined(" ")), "A,B,C,D,E,F\n" + lines("{x}", joined(","))]
)
def test_doubtful_columns_of_draws_are_asked_for(text):
    with pytest.raises(ReadError, match="for each column"):
        load(text, support=range(1, 50), replace=False)


def test_a_tally_of_labels_is_no_sample():
    text = "".join(f"{x} {n}\n" for x, n in zip("ABCD", [31, 27, 40, 22], strict=True))
    with pytest.raises(ReadError, match="chi_square_counts") as error:
        load(text, support="ABCD")
    assert load(text, support="ABCD", **error.value.options).values.tolist() == [*"ABCD"]

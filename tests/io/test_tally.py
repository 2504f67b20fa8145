"""Tables of counts: the right counts, or an error whose options give them."""

import contextlib
import io
import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from rngext.io import ReadError, read_counts

DIE = [109, 85, 103, 93, 107, 103]
BY_COUNT = sorted(enumerate(DIE, 1), key=lambda pair: -pair[1])
SEEN, DUE = [728, 226, 46], [700, 250, 50]
TIERS = ["common", "rare", "epic"]


def load(text, **options):
    return read_counts(
        io.BytesIO(text) if isinstance(text, bytes) else io.StringIO(text), **options
    )


def rows(template, *columns):
    return "".join(template.format(*row) + "\n" for row in zip(*columns, strict=True))


def line(values, mark=" "):
    return mark.join(map(str, values)) + "\n"


def saved(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


SIDES = range(1, 7)
DIE_LAYOUTS = {
    "a row": line(DIE),
    "a column": line(DIE, "\n"),
    "a list": str(DIE),
    "wrapped": line(DIE[:4]) + line(DIE[4:]),
    "beside the sides": rows("{} {}", SIDES, DIE),
    "with commas": rows("{},{}", SIDES, DIE),
    "with a header": "side;count\n" + rows("{};{}", SIDES, DIE),
    "as uniq -c writes": rows("{:7} {}", DIE, SIDES),
    "with an index too": ",side,n\n" + rows("{},{},{}", range(6), SIDES, DIE),
    "with colons": rows("{}: {}", SIDES, DIE),
    "with equals signs": rows("side {}={}", SIDES, DIE),
    "with shares": rows("{} {} ({:.1%})", SIDES, DIE, [x / 600 for x in DIE]),
    "in tens": rows("{}\t{}", range(10, 70, 10), DIE),
    "from 3": rows("{}\t{}", range(3, 9), DIE),
    "bins": rows("{:.1f} {:.1f} {}", np.arange(6) / 2, np.arange(1, 7) / 2, DIE),
    "named bins": rows("{}-{},{}", range(0, 60, 10), range(9, 69, 10), DIE),
    "an open last bin": rows("{}\t{}", [0, 1, 2, 3, 4, "5+"], DIE),
    "words": rows("{} {}", "ABCDEF", DIE),
    "labels of several words by uniq -c": rows("{:7} {}", DIE, ["a", "b c", "d e f", *"ghi"]),
    "labels of several words": rows("{} {}", ["a", "b c", "d e f", *"ghi"], DIE),
    "np.histogram": repr(np.histogram(np.repeat(SIDES, DIE), range(1, 8))),
    "np.histogram with fractions": repr(np.histogram(np.repeat(SIDES, DIE), 6)),
    "two rows": line(SIDES) + line(DIE),
    "two named rows": "Side," + line(SIDES, ",") + "Count," + line(DIE, ","),
    "long names": "Side of die " + line(SIDES) + "Times seen " + line(DIE),
    "rows with a total": line(["Side", *SIDES, "Total"], "\t") + line(["n", *DIE, 600], "\t"),
    "rows with shares": line(SIDES) + line(DIE) + line([f"{x / 600:.0%}" for x in DIE]),
    "a row named sum": line(["sum", *range(2, 8)]) + line(["n", *DIE]),
    "with 00": rows("{},{}", ["0", "00", 1, 2, 3, 4], DIE),
    "below words": line("ABCDEF", ",") + line(DIE, ","),
    "Markdown": "| side | n |\n|---|---|\n" + rows("| {} | {} |", SIDES, DIE),
    "R": "x\n" + line([f"{x:3}" for x in SIDES]).replace("\n", " \n") + line(DIE),
    "a dictionary": str(dict(zip(SIDES, DIE, strict=True))),
    "JSON": json.dumps(dict(zip("ABCDEF", DIE, strict=True)), indent=1),
    "JSON fields": json.dumps({"side": list(SIDES), "n": DIE}),
    "JSON records": json.dumps([{"side": i, "n": n} for i, n in enumerate(DIE, 1)]),
    "pairs": str(list(enumerate(DIE, 1))),
    "numbers in the labels": rows("Jan {},{}", SIDES, DIE),
    "ranges in words": "range,n\n" + rows("{} to {},{}", range(0, 60, 10), range(9, 69, 10), DIE),
    "in turns on one line": line(np.ravel(list(enumerate(DIE, 1)))),
    "nested JSON": json.dumps({"seed": 1, "counts": dict(zip("ABCDEF", DIE, strict=True))}),
    "a defaultdict": f"defaultdict(<class 'int'>, {dict(enumerate(DIE, 1))})",
    "dict_items": repr(dict(enumerate(DIE, 1)).items()),
    "Go": f"map[{line(map('{}:{}'.format, SIDES, DIE)).strip()}]",
    "Java": f"{{{line(map('{}={}'.format, SIDES, DIE), ', ').strip()}}}",
    "Ruby": f"{{{line(map('{}=>{}'.format, SIDES, DIE), ', ').strip()}}}",
    "tuples as keys": str({(i, i + 1): n for i, n in enumerate(DIE)}),
    "irregular keys": rows("{}: {}", [1, 2, 5, 10, 20, 50], DIE).replace(": ", "c: "),
    "with whole percentages": "n,percent\n" + rows("{},{}", DIE, [round(x / 6) for x in DIE]),
    "np.unique": repr(np.unique(np.repeat(SIDES, DIE), return_counts=True)),
    "np.unique of words": repr(np.unique(np.repeat([*"ABCDEF"], DIE), return_counts=True)),
    "np.unique_counts": repr(np.unique_counts(np.repeat(SIDES, DIE))),
    "two printed arrays": f"{np.array(SIDES)} {np.array(DIE)}",
    "npy": saved(np.array([SIDES, DIE])),
}


@pytest.mark.parametrize("name", DIE_LAYOUTS)
def test_categories_are_never_taken_for_counts(name):
    tally = load(DIE_LAYOUTS[name])
    assert (tally.values.tolist(), tally.expected) == (DIE, None)


@pytest.mark.parametrize(
    "text",
    [
        rows("{}\t{}", *zip(*BY_COUNT, strict=True)),
        rows("{1:5} {0}", *zip(*BY_COUNT, strict=True)),
        repr(Counter(dict(BY_COUNT))),
        "c(" + ", ".join(f"`{side}` = {n}L" for side, n in BY_COUNT) + ")",
        repr(pd.Series(dict(BY_COUNT), name="count")),
    ],
)
def test_stated_categories_give_the_order(text):
    assert load(text).values.tolist() == DIE
    assert load(text, support=SIDES).values.tolist() == DIE
    assert load(text, support=list("1234567")).values.tolist() == [*DIE, 0]


@pytest.mark.parametrize(
    "text", ["H 48\nT 52", "0 48\n1 52", "0 1\n48 52", "H: 48, T: 52", "48 52"]
)
def test_a_coin(text):
    assert load(text).values.tolist() == [48, 52]


WITH_EXPECTED = {
    "named": "tier,seen,expected\n" + rows("{},{},{}", TIERS, SEEN, DUE),
    "named first": "tier,Expected count,n\n" + rows("{},{},{}", TIERS, DUE, SEEN),
    "in per cent": "tier,n,expected\n" + rows("{},{},{}%", TIERS, SEEN, [70, 25, 5]),
    "as ratios": "tier,n,expected\n" + rows("{},{},{}", TIERS, SEEN, ["7/10", "1/4", "1/20"]),
    "ratios in brackets": rows("{} -> {} (expected {}/20)", TIERS, SEEN, [14, 5, 1]),
    "letters": "k O E\n" + rows("{} {} {}", range(3), SEEN, DUE),
    "unnamed": rows("{}\t{}\t{}", range(1, 4), SEEN, DUE),
    "bare columns": rows("{}\t{}", SEEN, DUE),
    "bare rows": line(SEEN) + line(DUE),
    "named rows": line(["", *TIERS], ",")
    + line(["seen", *SEEN], ",")
    + line(["expected", *DUE], ","),
    "numbered rows": line([1, 2, 3], "\t") + line(SEEN, "\t") + line(DUE, "\t"),
    "JSON": json.dumps({"observed": SEEN, "expected": DUE}),
    "nested JSON": pd.DataFrame({"seen": SEEN, "expected": DUE}, TIERS).to_json(),
    "in words": rows("tier {}: observed {}, expected {}", range(3), SEEN, DUE),
    "in brackets": rows("{}: {} (expected {})", TIERS, SEEN, DUE),
    "the round ones first": "tier,due,n\n" + rows("{},{},{}", TIERS, DUE, SEEN),
    "after an E": rows("{}: {} (E {})", [1, 5, 25], SEEN, DUE),
    "Markdown": "| n | expected |\n|---|---|\n" + rows("| {} | {} |", SEEN, DUE),
    "with equals signs": rows("tier={} seen={} expected={}", range(3), SEEN, DUE),
    "the word first": rows("{} expected {} seen {}", TIERS, DUE, SEEN),
    "JSON by category": pd.DataFrame({"seen": SEEN, "expected": DUE}, TIERS).T.to_json(),
}


@pytest.mark.parametrize("name", WITH_EXPECTED)
def test_expected_counts_are_never_taken_for_observations(name):
    try:
        tally = load(WITH_EXPECTED[name])
    except ReadError as error:
        tally = load(WITH_EXPECTED[name], **error.options)
    assert tally.values.tolist() == SEEN
    assert tally.expected / tally.expected.sum() == pytest.approx([0.7, 0.25, 0.05])


@pytest.mark.parametrize(
    ("text", "options", "named"),
    [
        (rows("{} {} {}", SIDES, DIE, [100] * 6), {"grid": True}, {"column": 2, "expected": 3}),
        (rows("{} {} {}", SIDES, [100] * 6, DIE), {}, {"column": 3, "expected": 2}),
        (rows("{} {} {}", SIDES, DIE, np.cumsum(DIE)), {}, {"column": ..., "expected": ...}),
        (
            rows("{} {} {}", "ABCD", DIE[:4], [0.1, 0.2, 0.3, 0.4]),
            {},
            {"column": ..., "expected": ...},
        ),
        (rows("{} {}", SIDES, DIE), {"column": 1}, {"column": ...}),
        (
            rows("{},{}", [5, 10, 25, 50], [12, 8, 11, 9]),
            {},
            {"column": ..., "expected": ..., "grid": True},
        ),
        (rows("{} {} {}%", TIERS, SEEN, [70, 25, 5]), {}, {"column": ..., "expected": ...}),
        ("side,percent\n" + rows("{},{}", SIDES, [18, 14, 17, 16, 18, 17]), {}, {}),
        ("Heads: 48 %\nTails: 52 %\n", {}, {}),
        (
            "18 26 15 22 19 20\n15 22 12 18 16 17",
            {},
            {"column": ..., "expected": ..., "grid": True},
        ),
        ("49 50 51\n55 42 47\n", {}, {"column": ..., "expected": ..., "grid": True}),
        ("57 47 48\n47 56 49\n", {}, {"column": 1, "expected": 2, "grid": True}),
        (line([*DIE, 600]), {}, {"count": 6}),
        (line([*SIDES, "<NA>"]) + line([*DIE, 0]), {}, {"count": 6}),
        ("Kopf,48\nZahl,52\nGesamt,100\n", {}, {"count": 2}),
        ("Bin,Frequency\n" + rows("{},{}", [*SIDES, "More"], [*DIE, 0]), {}, {"count": 6}),
        (rows("{:7} {}", [*DIE, 1], [*SIDES, "roll"]), {}, {"count": 6}),
        (repr(pd.Series(np.repeat(SIDES, DIE)).value_counts(normalize=True)), {}, {}),
        ("Heads: 48\nTails: 52\nFlips: 100\n", {}, {"count": 2}),
        ("Rolls: 600\n" + rows("{}: {}", "ABCDEF", DIE), {}, {"skip": ...}),
        ("seed=42\n" + rows("{}: {}", SIDES, DIE), {}, {"skip": ...}),
        (rows("{}: {}", [*SIDES, "expected"], [*DIE, 100]), {}, {"count": 6}),
        (rows("{} x{}", SIDES, DIE), {}, {"column": ...}),
        ('{"H": 48, "T": 52, "run": {"seed": 1, "n": 100}}', {}, {"column": ...}),
        ("A 10,907\nB 8,507\n", {}, dict.fromkeys(["thousands", "decimal", "delimiter"], ",")),
        (rows("{} {}", [*SIDES, "Total"], [*DIE, 600]), {}, {"skip_invalid": True}),
        (rows("{}\t{}", [1, 2, 3, 5, 6], DIE[:5]), {}, {"support": range(1, 7)}),
    ],
)
def test_a_doubtful_tally_names_its_options(text, options, named):
    with pytest.raises(ReadError) as error:
        load(text, **options)
    assert error.value.options == named


@pytest.mark.parametrize("write", [repr, pd.DataFrame.to_csv, lambda table: table.T.to_csv()])
def test_the_margin_of_a_crosstab_is_not_what_was_expected(write):
    text = write(pd.crosstab(np.repeat(SIDES, DIE), "count", margins=True))
    with pytest.raises(ReadError) as error:
        load(text)
    tally = load(text, **error.value.options)
    assert (tally.values.tolist(), tally.expected) == (DIE, None)


def test_many_categories_in_any_order_are_told_from_counts_of_their_size():
    counts, sides = np.random.default_rng(1).poisson(10, 20), sorted(range(1, 21), key=str)
    text = rows("{:7} {}", counts[np.array(sides) - 1], sides)
    assert load(text).values.tolist() == counts.tolist()


def test_a_category_that_never_occurred_counts_zero():
    text = rows("{}\t{}", [1, 2, 3, 5, 6], DIE[:5])
    assert load(text, support=SIDES).values.tolist() == [109, 85, 103, 0, 93, 107]


@pytest.mark.parametrize("shape", [(10, 10), (3, 10), (10, 3), (3, 3), (2, 3), (4, 2)])
def test_a_grid_of_counts_is_read_whole_or_not_at_all(shape):
    for counts in np.random.default_rng(1).poisson([[[3]], [[50]]] * 10, (20, *shape)):
        text = "".join(line(row, "\t") for row in counts)
        assert load(text, grid=True).values.tolist() == counts.ravel().tolist()
        with contextlib.suppress(ReadError):
            assert load(text).values.tolist() == counts.ravel().tolist()


@pytest.mark.parametrize("shape", [(3, 10), (10, 3), (4, 4), (2, 10)])
def test_a_plain_grid_of_counts_needs_no_option(shape):
    for counts in np.random.default_rng(1).poisson(20, (20, *shape)):
        assert load("".join(map(line, counts))).values.tolist() == counts.ravel().tolist()


def test_a_large_uneven_grid_needs_no_option():
    counts = [[30, 28, 43, 57], [25, 43, 46, 18], [24, 43, 44, 49], [33, 24, 36, 30]]
    assert load("".join(map(line, counts))).values.tolist() == np.ravel(counts).tolist()


@pytest.mark.parametrize("bins", [[1, 2, 3, 4, 7], [1, 2, 3, np.inf], [-np.inf, 2, 3, 4], 10])
@pytest.mark.parametrize("weights", [None, np.ones(sum(DIE))], ids=["integers", "floats"])
def test_a_histogram_of_unequal_bins_is_not_held_against_equal_counts(bins, weights):
    with pytest.raises(ReadError, match="this histogram has") as refusal:
        load(repr(np.histogram(np.repeat(SIDES, DIE), bins, weights=weights)))
    assert list(refusal.value.options) == ["p"]


def test_grid_takes_a_rising_list_for_counts():
    sample = load("[[30, 28, 33], [25, 29, 31, 40]]", grid=True)
    assert sample.values.tolist() == [30, 28, 33, 25, 29, 31, 40]


def test_two_lists_of_counts_are_no_histogram():
    assert load(str([DIE[:2], DIE[2:5]])).values.tolist() == DIE[:5]


def test_grid_takes_small_counts_that_are_regular_by_chance():
    assert load("1 4 2\n2 3 5\n3 2 4\n", grid=True).values.tolist() == [1, 4, 2, 2, 3, 5, 3, 2, 4]


@pytest.mark.parametrize(
    "categories", [[25, 5, 100, 1, 50, 10], ["1 2 3", "1 3 2", "2 1 3", "2 3 1", "3 1 2", "3 2 1"]]
)
def test_irregular_categories_make_no_grid(categories):
    with pytest.raises(ReadError, match="may be counts"):
        load(rows("{} {}", categories, DIE))


def test_several_observed_and_expected_columns_make_no_grid():
    seen, due = [480, 310, 160, 50], [500, 300, 150, 50]
    with pytest.raises(ReadError):
        load(rows("{} {} {} {} {}", "ABCD", seen, due, due, seen))


def test_few_small_counts_are_asked_for_and_then_keep_their_categories():
    with pytest.raises(ReadError, match="may be counts"):
        load(text := "3 7\n1 5\n4 5\n2 3\n")
    assert load(text, column=2).values.tolist() == [5, 3, 7, 5]


def test_a_field_of_counts_is_chosen_by_its_name():
    text = '{"run": {"seed": 1, "n": 100}, "sides": {"H": 48, "T": 52}}'
    assert load(text, column="sides").values.tolist() == [48, 52]


def test_stated_categories_show_that_no_count_is_a_total():
    assert load("17 16 17 50", support=range(4)).values.tolist() == [17, 16, 17, 50]


def test_the_margins_of_a_grid_are_no_counts():
    grid = np.random.default_rng(1).poisson(20, (6, 6))
    numbered = "".join(line([i, *row]) for i, row in enumerate(grid, 1))
    assert load(numbered).values.tolist() == grid.ravel().tolist()
    for rim in ([*grid, grid.sum(0)], [*grid.T, grid.sum(1)], [SIDES, *grid]):
        for table in (rim, np.transpose(rim)):
            with contextlib.suppress(ReadError):
                values = load("".join(map(line, table)), grid=True).values
                assert sorted(values) == sorted(grid.ravel())

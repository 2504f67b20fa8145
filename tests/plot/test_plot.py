import importlib
import io
import sys

import numpy as np
import pytest
import scipy.stats
from matplotlib import pyplot
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import proj3d

import rngext
from rngext import plot
from rngext.plot._common import ALERT

X = np.random.default_rng(1).random(400)
BOOK = [0.44, 0.81, 0.14, 0.05, 0.93]


def new_axes(**settings):
    return Figure().add_subplot(**settings)


def heights(ax):
    return [bar.get_height() for bar in ax.containers[0]]


def band(ax):
    [patch] = [patch for patch in ax.patches if patch.get_label().endswith("band")]
    return patch.get_y(), patch.get_y() + patch.get_height()


def red(ax):
    return [i for i, bar in enumerate(ax.containers[0]) if to_hex(bar.get_facecolor()) == ALERT]


@pytest.mark.parametrize("name", plot.__all__)
def test_each_takes_axes_and_returns_them(name):
    ax = new_axes(projection="3d" if name == "triples" else None)
    assert getattr(plot, name)(rngext.RANDU if name == "spectral" else X, ax=ax) is ax


def test_without_axes_a_figure_is_made():
    pyplot.switch_backend("agg")
    ax = plot.triples(X)
    assert (ax.name, ax.figure) == ("3d", pyplot.gcf())
    pyplot.close(ax.figure)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_histogram_cells_hold_their_left_edges(dtype):
    x = np.array([float(f"0.{i:02}") for i in range(100)], dtype)
    assert heights(plot.histogram(x, 100, ax=new_axes())) == [1] * 100


def test_histogram_band_is_binomial_and_outliers_are_red():
    ax = plot.histogram([0.1] * 61 + [0.9] * 39, 2, ax=new_axes())
    assert band(ax) == (40, 60)  # the published limits for 100 tosses of a coin
    assert red(ax) == [0, 1]


def test_ecdf_marks_d_where_it_is_reached():
    mark = plot.ecdf(BOOK, ax=new_axes()).lines[-1]
    np.testing.assert_allclose(mark.get_xydata(), [[0.14, 0.14], [0.14, 0.4]])
    mark = plot.ecdf(1 - np.array(BOOK), ax=new_axes()).lines[-1]
    np.testing.assert_allclose(mark.get_xydata(), [[0.86, 0.86], [0.86, 0.6]])


def test_another_distribution():
    x = [5, 6, 6, 17, 25, 39, 60, 61, 72, 74, 104, 150, 170, 195, 229]
    expon = scipy.stats.expon(0, 100)
    assert "D = 0.144" in plot.ecdf(x, expon, ax=new_axes()).get_title()
    quantiles = plot.qq(x, expon, ax=new_axes()).lines[-1].get_xdata()
    np.testing.assert_allclose(quantiles, -100 * np.log1p(-np.arange(1, 16) / 16))


def test_long_curves_are_thinned_but_keep_their_ends():
    x = np.random.default_rng(2).random(10**5)
    drawn = plot.qq(x, ax=new_axes()).lines[-1].get_xydata().sum(axis=1)
    assert (len(drawn), drawn[0], drawn[-1]) == pytest.approx((2000, x.min(), x.max()))


def band_of(ax):
    return ax.collections[0].get_paths()[0].vertices[:, 1]


@pytest.mark.parametrize("model", [None, scipy.stats.expon(scale=100)])
def test_a_large_ecdf_shows_the_deviation_against_its_band(model):
    u = np.random.default_rng(2).random(10_000)
    ax = plot.ecdf(u if model is None else model.ppf(u), cdf=model, ax=new_axes())
    distance = scipy.stats.kstest(u, "uniform").statistic
    assert np.abs(ax.lines[0].get_ydata()).max() == pytest.approx(distance)
    assert np.abs(band_of(ax)) == pytest.approx(scipy.stats.kstwo.isf(0.05, 10_000), rel=1e-4)
    assert np.ptp(ax.get_ylim()) < 0.05


@pytest.mark.parametrize("model", [None, "norm", scipy.stats.cauchy(), lambda t: t**2])
def test_the_band_of_a_large_qq_plot_can_be_seen(model):
    u = np.random.default_rng(2).random(10_000)
    frozen = scipy.stats.norm() if model == "norm" else model
    x = u if model is None else frozen.ppf(u) if hasattr(frozen, "ppf") else np.sqrt(u)
    ax = plot.qq(x, cdf=model, ax=new_axes())
    assert np.median(np.abs(band_of(ax))) > 0.1 * np.ptp(ax.get_ylim())


def test_a_histogram_of_any_values_expects_what_the_cdf_says():
    x = scipy.stats.expon.ppf((np.arange(900) + 0.5) / 900, scale=100)
    ax = plot.histogram(x, cdf=scipy.stats.expon(scale=100), ax=new_axes())
    [expected] = [patch for patch in ax.patches if patch.get_label() == "expected"]
    assert sum(heights(ax)) == 900
    np.testing.assert_allclose(heights(ax), expected.get_data().values, atol=1)
    assert red(plot.histogram(x, cdf=scipy.stats.expon(scale=70), ax=new_axes()))


@pytest.mark.parametrize("m", [2, 6, 12, 37])
def test_discrete_data_has_a_bar_for_each_category(m):
    k = np.random.default_rng(1).integers(m, size=2000)
    stated = plot.histogram(k + 1, support=range(1, m + 1), ax=new_axes())
    assert heights(stated) == heights(plot.histogram(k / m, ax=new_axes())) == list(np.bincount(k))
    assert [bar.get_center()[0] for bar in stated.containers[0]] == pytest.approx(range(1, m + 1))


def test_a_category_that_never_occurs_is_marked():
    ax = plot.histogram(list(range(1, 10)) * 50, support=range(10), ax=new_axes())
    assert ax.lines[-1].get_xydata().tolist() == [[0, 0]]


def test_the_pairs_of_categories_are_a_table():
    ax = plot.pairs([1, 1, 2, 2, 2, 2], support=range(1, 3), ax=new_axes())
    counts = {text.get_position(): text.get_text() for text in ax.texts}
    assert counts == {(1, 1): "1", (1, 2): "1", (2, 1): "0", (2, 2): "3"}


def test_a_short_cycle_is_counted_once():
    x = np.resize([10, 3, 0, 1, 6, 15, 12, 13, 2, 11, 8, 9, 14, 7, 4, 5], 10_000) / 16
    titles = [ax.get_title() for ax in plot.overview(x, ax=new_axes()).figure.axes]
    assert titles[0] == "Sample: 10,000 values, period 16"
    assert "16 different pairs" in titles
    assert any(title.startswith("16 different triples") for title in titles)


def test_acf_and_its_band():
    x = (X + np.roll(X, 3)) / 2
    ax, centred = plot.acf(x, 3, ax=new_axes()), x - x.mean()
    expected = [centred[:-k] @ centred[k:] / (centred @ centred) for k in (1, 2, 3)]
    np.testing.assert_allclose(heights(ax), expected)
    np.testing.assert_allclose(band(ax), [-0.098, 0.098], atol=1e-4)
    assert 2 in red(ax)


def test_zoomed_pairs_are_successive_values_across_blocks():
    x = np.random.Generator(rngext.MINSTD0(1)).random(10**6)
    first = np.flatnonzero(x < 0.01)[:5000]
    ax = plot.pairs(rngext.MINSTD0(1), zoom=100, n=5000, ax=new_axes())
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), np.c_[x[first], x[first + 1]])
    assert ax.get_xlim() == (0, 0.01)


def lines_on_screen(ax, normal):
    """Return the number of planes, after checking that each is drawn as one straight line."""
    points = np.array(ax.lines[0].get_data_3d())
    screen = np.array(proj3d.proj_transform(*points, ax.get_proj())[:2]).T
    level = normal @ points
    plane = np.rint(level - level[0])
    for k in np.unique(plane):
        on_plane = screen[plane == k]
        spread = np.linalg.svd(on_plane - on_plane.mean(axis=0), compute_uv=False)
        assert len(on_plane) < 3 or spread[1] < 1e-6 * spread[0]
    return len(np.unique(plane))


@pytest.mark.parametrize(
    "source", [rngext.RANDU, rngext.Generator(rngext.RANDU(1)).random(5000)], ids=["class", "data"]
)
def test_randu_shows_fifteen_planes_edge_on(source):
    ax = plot.triples(source, ax=new_axes(projection="3d"))
    assert lines_on_screen(ax, np.array([9, -6, 1])) == 15
    assert "15 planes" in ax.get_title()


def test_rounded_randu_is_turned_as_the_generator_is():
    x = rngext.Generator(rngext.RANDU(1)).random(3000).round(3)
    rounded, exact = (plot.triples(s, ax=new_axes(projection="3d")) for s in (x, rngext.RANDU))
    assert (rounded.elev, rounded.azim % 180) == pytest.approx((exact.elev, exact.azim % 180))
    assert rounded.get_title() == "2,998 triples on 15 planes"
    assert plot.triples(X.round(3), ax=new_axes(projection="3d")).get_title() == "398 triples"


@pytest.mark.parametrize("a", [5, 1025, 1229, 69069])
def test_other_lcgs_are_turned_too(a):
    lcg = rngext.LCG.define(a=a, c=1, m=2**20)
    normal = rngext.theory.spectral_test(lcg).vectors[3]
    assert lines_on_screen(plot.triples(lcg, ax=new_axes(projection="3d")), np.array(normal)) >= 3


def test_spectral_merits():
    ax = plot.spectral(rngext.MRG32k3a, ax=new_axes())
    assert (len(heights(ax)), round(min(heights(ax)), 5), red(ax)) == (7, 0.68561, [])
    assert 1 in red(plot.spectral(rngext.RANDU(1), ax=new_axes()))


@pytest.mark.parametrize(
    ("source", "panels"),
    [(rngext.MINSTD, 8), (rngext.KISS99, 7), (np.random.PCG64, 7), ([0.5] * 3, 7)],
)
def test_overview_has_the_panels_that_apply(source, panels):
    ax = plot.overview(source, n=100, zoom=2, ax=new_axes())
    assert len(ax.figure.axes) == 1 + panels


@pytest.mark.parametrize(
    ("source", "options", "panels"),
    [
        (np.ceil(6 * X), {"support": range(1, 7)}, 4),
        (np.random.PCG64, {"support": range(1000), "n": 200}, 7),
        (-np.log(X), {"cdf": "expon"}, 7),
    ],
)
def test_overview_draws_every_panel_of_other_data(source, options, panels):
    figure = plot.overview(source, **options, ax=new_axes()).figure
    assert [ax.has_data() for ax in figure.axes[1:]] == [True] * panels


def test_a_name_from_a_file_stays_plain_text():
    sample = rngext.io.read(io.StringIO("$\\bad{$ \x1b<b>\n0.1\n0.7\n0.4\n"))
    ax = plot.overview(sample, ax=new_axes())
    assert ax.get_title() == "the input, column $\\bad{$ \\x1b<b>: 3 values"
    assert ax.title.get_window_extent().width > 0  # as mathematics, it would not parse


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda ax: plot.histogram([1, 5], ax=ax), r"support=range\(1, 7\)"),
        (lambda ax: plot.histogram([1, 5], cdf="norm", support=range(6), ax=ax), "not both"),
        (lambda ax: plot.ecdf(X, "norm", cdf="norm", ax=ax), "only one"),
        (lambda ax: plot.overview([1, 5, 7], support=range(1, 7), ax=ax), "7 at index 2"),
        (lambda ax: plot.qq([0.1, np.nan], ax=ax), "NaN"),
        (lambda ax: plot.ecdf([], ax=ax), "empty"),
        (lambda ax: plot.acf(np.zeros((2, 9)), ax=ax), "one dimension"),
        (lambda ax: plot.pairs(X, zoom=0, ax=ax), "zoom must"),
        (lambda ax: plot.histogram(X, alpha=5, ax=ax), "alpha must"),
        (lambda ax: plot.overview([0.1, 0.2], ax=ax), "at least 3"),
        (lambda ax: plot.triples(X, ax=ax), 'projection="3d"'),
    ],
)
def test_bad_input_leaves_the_axes_empty(draw, message):
    ax = new_axes()
    with pytest.raises((ValueError, TypeError), match=message):
        draw(ax)
    assert not ax.has_data()


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "rngext.plot")
    with pytest.raises(ImportError, match=r'pip install "\.\[plot\]"'):
        importlib.import_module("rngext.plot")


def test_labels_and_odds_set_the_bars():
    tiers = {"support": ["common", "$rare$", "epic"], "p": [0.7, 0.25, 0.05]}
    x = np.repeat(tiers["support"], [700, 200, 100])
    ax = plot.histogram(x, ax=new_axes(), **tiers)
    assert [label.get_text() for label in ax.get_xticklabels()] == tiers["support"]
    assert red(ax) == [1, 2]
    drawn = plot.histogram(np.random.PCG64(1), ax=new_axes(), **tiers).containers[0]
    assert [bar.get_height() for bar in drawn] == pytest.approx([7000, 2500, 500], rel=0.15)


def test_a_lottery_has_its_items_counted_and_its_positions_tabulated():
    draws = np.sort(np.random.default_rng(1).random((100, 10)).argsort()[:, :5])
    options = {"support": range(10), "replace": False}
    ax = plot.histogram(draws, ax=new_axes(), **options)
    assert [bar.get_height() for bar in ax.containers[0]] == np.bincount(draws.ravel()).tolist()
    assert band(ax) == (40, 60)  # each item is in a row as often as a coin shows heads
    sheet = plot.overview(draws, ax=new_axes(), **options)
    assert "Each item at each position" in [panel.get_title() for panel in sheet.figure.axes]
    assert "Rows are sorted" in sheet.texts[0].get_text()
    assert " ." not in sheet.texts[0].get_text()

"""Every code block of the README and the docs runs, and so does every docstring's example."""

import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support.pages import run_doctest, run_page
from support.public import callables, has_numpys_help

import rngext

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

pytestmark = pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def empty_folder_and_no_screen(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    plt.switch_backend("agg")
    yield
    plt.close("all")


@every_page
def test_code_blocks(page):
    run_page(page)


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    """`make docs` checks the anchors too."""
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    unlisted = [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme]
    assert unlisted == ["contributing.md", "index.md"]  # the site's copies of the top two pages


def docstrings():
    """Yield the name and text of each docstring that has an example."""
    names = [found.name for found in pkgutil.walk_packages(rngext.__path__, "rngext.")]
    for module in map(importlib.import_module, ["rngext", *names]):
        own = {"": module} | {
            name: value
            for name, value in vars(module).items()
            if getattr(value, "__module__", None) == module.__name__
        }
        for name, value in own.items():
            members = vars(value) if inspect.isclass(value) else {}
            for member, item in {"": value, **members}.items():
                text = item.__doc__
                if has_numpys_help(member, item):
                    continue
                # An int, say, would bring the examples of its type.
                if isinstance(text, str) and ">>> " in text and text != type(item).__doc__:
                    yield f"{module.__name__}.{name}.{member}".rstrip("."), text


DOCSTRINGS = dict(docstrings())


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_docstring_example(name):
    assert run_doctest(DOCSTRINGS[name], {"np": np, "rngext": rngext, "__name__": "__main__"}, name)


def test_the_example_of_every_public_name_is_among_those():
    texts = {name: value.__doc__ for name, value in callables().items() if callable(value)}
    assert [name for name, text in texts.items() if text not in DOCSTRINGS.values()] == []

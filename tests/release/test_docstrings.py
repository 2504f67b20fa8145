"""Every public name has a docstring in NumPy's form, by numpydoc's validation."""

import doctest
import inspect
import pkgutil

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate
from support.public import callables, exported, is_function

PUBLIC = callables()
EXPORTED = dict(exported())


def excused(name, value):
    """Return the codes of numpydoc's checks that do not apply."""
    codes = {"ES01", "GL01"}  # a summary may be enough, and it follows the opening quotes
    if name not in EXPORTED:
        codes.add("SA01")  # a method's relatives are on its page
    if not callable(value):  # a property
        codes |= {"EX01", "RT01"}
    if inspect.isfunction(value) and "cls" in (parameters := inspect.signature(value).parameters):
        # numpydoc takes this argument for a class method's, and calls its description unknown.
        described = NumpyDocString(inspect.getdoc(value))["Parameters"]
        if [word for entry in described for word in entry.name.split(", ")] == list(parameters):
            codes.add("PR02")
    return codes


@pytest.mark.parametrize("name", PUBLIC)
def test_numpys_form(name):
    codes = excused(name, PUBLIC[name])
    assert [error for error in validate(name)["errors"] if error[0] not in codes] == []


@pytest.mark.parametrize("name", [name for name in PUBLIC if is_function(PUBLIC[name])])
def test_the_signature_is_readable(name):
    """``help`` prints an alias such as ArrayLike in full, unless annotations stay unevaluated."""
    parameters = inspect.signature(PUBLIC[name]).parameters.values()
    assert [str(parameter) for parameter in parameters if len(str(parameter)) > 100] == []


def exists(name):
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


@pytest.mark.parametrize("name", PUBLIC)
def test_see_also_names_what_exists(name):
    scopes = ["", *(name.rsplit(".", depth)[0] + "." for depth in range(3))]
    entries = NumpyDocString(inspect.getdoc(PUBLIC[name]))["See Also"]
    named = [other for others, _ in entries for other, _ in others]
    assert [other for other in named if not any(exists(scope + other) for scope in scopes)] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_examples_fit_the_column(name):
    examples = doctest.DocTestParser().get_examples(inspect.getdoc(PUBLIC[name]))
    lines = [f">>> {line}" for example in examples for line in example.source.splitlines()]
    lines += [line for example in examples for line in example.want.splitlines()]
    assert [line for line in lines if len(line) > 80] == []

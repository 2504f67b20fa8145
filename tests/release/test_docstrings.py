"""Every public name has a docstring in NumPy's form, by numpydoc's validation."""

import inspect

import pytest
from numpydoc.validate import validate
from support.public import callables, exported

PUBLIC = callables()
EXPORTED = dict(exported())


def excused(name, value):
    """Return the codes of numpydoc's checks that do not apply."""
    codes = {"ES01", "GL01"}  # a summary may be enough, and it follows the opening quotes
    if name not in EXPORTED:
        codes.add("SA01")  # a method's relatives are on its page
    if isinstance(value, property):
        codes |= {"EX01", "RT01"}
    return codes


@pytest.mark.parametrize("name", PUBLIC)
def test_numpys_form(name):
    codes = excused(name, PUBLIC[name])
    assert [error for error in validate(name)["errors"] if error[0] not in codes] == []


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isroutine(PUBLIC[name])])
def test_the_signature_is_readable(name):
    """``help`` prints an alias such as ArrayLike in full, unless annotations stay unevaluated."""
    parameters = inspect.signature(PUBLIC[name]).parameters.values()
    assert [str(parameter) for parameter in parameters if len(str(parameter)) > 100] == []

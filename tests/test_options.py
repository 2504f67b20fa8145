"""Advice keeps its options through nesting, copying and pickling."""

import copy
import pickle

import pytest

from rngext.options import Advice, Option, OptionError, PythonOnly


def flag(option):
    return f"--{option.name}"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_an_error_is_spelt_both_ways(clone):
    error = clone(OptionError(Advice("add ", Option("skip", 1)), " or ", Option("column")))
    assert str(error) == "add skip=1 or column="
    assert error.advice.spell(flag) == "add --skip or --column"
    assert error.options == {"skip": 1, "column": ...}


def test_plain_text_is_left_alone():
    assert Advice("skip=1 {}").spell(flag) == "skip=1 {}"


def test_a_part_for_python_is_left_out_of_other_spellings():
    advice = Advice("add ", Option("skip"), PythonOnly("len(head)"))
    assert (advice, Advice(advice).spell(flag)) == ("add skip=len(head)", "add --skip")

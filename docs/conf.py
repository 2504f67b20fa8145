"""Sphinx's settings for `make docs`. The reference is made from the installed package."""

import sys
from pathlib import Path

import rngext

HERE = Path(__file__).parent
# The extension `reference` takes the list of public names from the tests.
sys.path += [str(HERE / "_extensions"), str(HERE.parent / "tests")]

project = "rngext"
release = rngext.__version__
html_title = f"rngext {release}"

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "numpydoc",
    "sphinx_copybutton",
    "reference",
    "typesetting",
]
templates_path = ["_templates"]
exclude_patterns = ["_templates"]

myst_enable_extensions = ["colon_fence", "dollarmath"]
myst_heading_anchors = 3

default_role = "py:obj"
autosummary_ignore_module_all = False
autodoc_member_order = "bysource"
# The docstrings say what each argument takes, more readably than its annotation.
autodoc_typehints = "none"
# A class's methods are on its own page, under a table of them.
numpydoc_class_members_toctree = False
# What these inherit from NumPy or Python is in those references.
numpydoc_show_inherited_class_members = {
    f"rngext.{name}": False for name in ("Generator", "options.Advice", "options.Option")
}
# These differ only in case from a function beside them, which Windows and macOS cannot tell apart.
autosummary_filename_map = {
    name: f"{name}-class" for name in ("rngext.theory.Cycle", "rngext.io.Stream")
}

copybutton_prompt_text = r">>> |\.\.\. |\$ "
copybutton_prompt_is_regexp = True

html_theme = "pydata_sphinx_theme"
html_math_renderer = "mathml"
html_static_path = ["_static"]
html_css_files = ["rngext.css"]
html_show_copyright = False
html_show_sourcelink = False
html_sidebars = {"index": []}
# The reference's pages are short or have a table of methods, and need the width.
html_theme_options = {"secondary_sidebar_items": {"*": ["page-toc"]}}

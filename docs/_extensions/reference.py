"""Links the guides to the reference, and checks that it has every name that is public or cited."""

import inspect
import re
from collections import defaultdict
from functools import cache

import numpy as np
from docutils import nodes
from sphinx.util import logging
from sphinx.util.nodes import make_refnode
from support.public import callables, documented, has_numpys_help, is_function

logger = logging.getLogger(__name__)
NAME_OR_CALL = re.compile(r"([\w.]+)(\(.*\))?", re.S)


@cache
def everyday_words():
    """Return the words that name an argument of ours, or NumPy's Generator or a method of it."""
    routines = [value for value in callables().values() if is_function(value)]
    arguments = {name for routine in routines for name in inspect.signature(routine).parameters}
    return arguments | {"Generator", *dir(np.random.Generator)}


def spellings(objects):
    """Map each ending of a public name, such as ``stats.ks`` or ``Streams``, to its full name.

    An ending is left out if it fits two names, or may well mean something else.
    """
    fits = defaultdict(list)
    for name, entry in objects.items():
        parts = name.split(".")
        needs_owner = entry.objtype not in ("function", "class", "exception")
        for start in range(0 if entry.aliased else len(parts) - needs_owner):
            fits[".".join(parts[start:])].append(name)
    return {
        ending: names[0]
        for ending, names in fits.items()
        if len(names) == 1 and ending not in everyday_words()
    }


def link_names(app, doctree, page):
    """Make links of public names in backticks, and in the types that a docstring gives.

    The guides therefore stay plain Markdown.
    """
    objects = app.env.get_domain("py").objects
    known = spellings(objects)

    def linked(written, node):
        if written not in known:
            return node
        entry = objects[known[written]]
        return make_refnode(app.builder, page, entry.docname, entry.node_id, node, known[written])

    for code in list(doctree.findall(nodes.literal)):
        written = NAME_OR_CALL.fullmatch(code.astext())
        if written and not isinstance(code.parent, nodes.reference | nodes.title):
            if written[1].startswith("rngext.") and written[1] not in objects:
                logger.warning("%s is not in the reference", written[1], location=page)
            code.replace_self(linked(written[1], code.deepcopy()))
    for text in list(doctree.findall(nodes.Text)):
        if isinstance(text.parent, nodes.term | nodes.classifier):
            words = re.split(r"([\w.]+)", text)
            links = [linked("" if word.islower() else word, nodes.Text(word)) for word in words]
            text.parent.replace(text, links)


def skip_numpys(app, what, name, member, skip, options):
    """Leave out the methods of Generator that have NumPy's docstrings, which are NumPy's pages."""
    return has_numpys_help(name, member) or None


def require_every_name(app, env):
    for name in sorted(documented() - env.get_domain("py").objects.keys()):
        logger.warning("%s has no place in the reference", name)


def setup(app):
    app.connect("autodoc-skip-member", skip_numpys)
    app.connect("doctree-resolved", link_names)
    app.connect("env-check-consistency", require_every_name)
    return {"parallel_read_safe": True}

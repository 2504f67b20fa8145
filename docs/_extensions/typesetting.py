"""Formulas as MathML, which needs no script or network, and powers as superscripts."""

import re

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.transforms import SphinxTransform

# Powers in prose are written 2^31, 10^-9 or 2^(k - 1), which read well in a terminal too.
POWER = re.compile(r"(?<=[\w)])\^(?:\(([^()]+)\)|([-−]?(?:\d+(?:\.\d+)?|[^\W\d]\w*)))")
VERBATIM = (
    nodes.doctest_block,
    nodes.literal,
    nodes.literal_block,
    nodes.math,
    nodes.math_block,
    nodes.raw,
)


class RaisePowers(SphinxTransform):
    default_priority = 800

    def apply(self):
        for text in list(self.document.findall(nodes.Text)):
            if POWER.search(text) and not is_verbatim(text):
                text.parent.replace(text, list(with_superscripts(text)))


def is_verbatim(node):
    return node is not None and (isinstance(node, VERBATIM) or is_verbatim(node.parent))


def with_superscripts(text):
    end = 0
    for power in POWER.finditer(text):
        yield nodes.Text(text[end : power.start()])
        yield nodes.superscript(text=(power[1] or power[2]).replace("-", "−"))
        end = power.end()
    yield nodes.Text(text[end:])


def write_inline(writer, node):
    writer.body.append(tex2mathml(node.astext(), as_block=False))
    raise nodes.SkipNode


def write_block(writer, node):
    for formula in node.astext().split("\n\n"):
        writer.body.append(f'<div class="formula">{tex2mathml(formula, as_block=True)}</div>')
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (write_inline, None), (write_block, None))
    app.add_transform(RaisePowers)
    return {"parallel_read_safe": True}

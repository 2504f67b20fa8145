"""A Generator whose uniforms a test chooses."""

import numpy as np


class Scripted(np.random.Generator):
    def __init__(self, uniforms):
        super().__init__(np.random.PCG64(0))
        self.left = np.asarray(uniforms, float)

    def random(self, out=None):
        count = 1 if out is None else out.size
        drawn, self.left = self.left[:count], self.left[count:]
        if out is None:
            return drawn.item()
        out[...] = drawn.reshape(out.shape)
        return out


def at(variate, uniforms, *parameters, **options):
    """Return the variates of these uniforms."""
    return variate(Scripted(uniforms), *parameters, size=len(uniforms), **options)

"""The C samplers that NumPy exports from the module of its Generator, for use through CFFI."""

from importlib import import_module


def address_of(name: str) -> int:
    """Return the address of one of the installed NumPy's samplers, or 0 if it is not exported."""
    try:
        import ctypes  # only now, as it is slow to load and some Pythons lack it

        library = ctypes.CDLL(import_module("numpy.random._generator").__file__)
        return ctypes.cast(library[name], ctypes.c_void_p).value or 0
    except (ImportError, OSError, AttributeError):
        return 0

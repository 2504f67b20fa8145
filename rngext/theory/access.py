"""What the command line may use beyond the public functions."""

from rngext.theory._prediction import explain

__all__ = ["explain"]

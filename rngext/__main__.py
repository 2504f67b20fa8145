"""``python -m rngext``."""

from rngext.cli import main

if __name__ == "__main__":
    main()

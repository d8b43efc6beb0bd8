"""``python -m meetpass`` is the ``meetpass`` command."""

from meetpass.cli import main

if __name__ == "__main__":
    main()

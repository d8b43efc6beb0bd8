"""The ``meetpass`` command: one module for each subcommand, over the public functions.

Every module here is imported for ``--help``, so each imports the rest of the package only inside
its command.
"""

from meetpass.cli.app import main

__all__ = ["main"]

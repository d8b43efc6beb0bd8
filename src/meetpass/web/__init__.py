"""The local page of ``meetpass serve``.

The browser holds the scenario and its history, and sends the scenario with each question. The
server keeps only recent uploads and jobs, in memory.
"""

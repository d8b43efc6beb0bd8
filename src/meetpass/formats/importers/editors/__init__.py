"""The files of timetable editors, which are read, and written back as a copy with new times.

``oudia``, ``fpl`` and ``qetrc`` each parse a file to a ``Document``, and spell its times.
``importing`` and ``copying`` do the rest for all three.
"""

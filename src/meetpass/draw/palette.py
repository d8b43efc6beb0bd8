"""The colours and line patterns of every picture."""

INK = "#1d2733"
MUTED = "#66717e"
PAPER = "#ffffff"
LOOP_LINE = "#aab3be"
HALT_LINE = "#c9cfd7"
MAJOR_GRID = "#d5dae1"
MINOR_GRID = "#eef0f4"
DOUBLE_TRACK = "#f0f5fb"
CLOSURE = "#7d8793"
BAND = "#e4ebf4"
CONFLICT = "#d9042b"

# Darkened from the Okabe-Ito and Tol schemes, so that labels in them can be read on white.
# None is red, which is kept for conflicts.
CLASS_COLOURS = ("#0b67b2", "#cf7500", "#00876c", "#8a2d6b", "#30363d", "#4aa3df")
# Black and white print tells classes apart by these, as does colour once its hues run out.
CLASS_DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (7, 3),
    (9, 3, 1, 3),
    (1, 3),
    (14, 4),
    (9, 3, 1, 3, 1, 3),
    (3, 3),
)

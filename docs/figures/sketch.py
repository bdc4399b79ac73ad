"""A sheet for a dimensioned sketch. Keys of the input files are set in typewriter type."""

import numpy as np
from matplotlib.figure import Figure

from csfem.report.figures.style import BLUE, GREY, INK, VERMILION, png_of

CONCRETE, SECOND_CONCRETE = "#e9ebee", "#d5dae0"
STEEL, TENDON, STRUT = VERMILION, "#7b3294", BLUE


class Sketch:
    """Shows the ranges `x` and `y` at true proportions."""

    def __init__(self, x, y):
        height = 8 * (y[1] - y[0]) / (x[1] - x[0])
        self.ax = Figure(figsize=(8, height)).add_axes((0, 0, 1, 1), xlim=x, ylim=y)
        self.ax.axis("off")
        self._unit = (x[1] - x[0]) / 100

    def area(self, points, colour=CONCRETE, edge=INK, **look):
        self.ax.fill(*np.transpose(points), facecolor=colour, edgecolor=edge, lw=0.9, **look)

    def box(self, x, y, *colours, **look):
        self.area([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], *colours, **look)

    def line(self, points, colour=INK, width=1.0, style="-", **look):
        self.ax.plot(*np.transpose(points), color=colour, lw=width, ls=style, **look)

    def dots(self, points, colour=STEEL, size=5):
        self.line(points, colour, style="", marker="o", ms=size)

    def text(self, at, text, colour=INK, **look):
        """A text in backticks is a key."""
        look = {"ha": "center", "va": "center", "size": 9.5} | look
        family = "monospace" if text.startswith("`") else "sans-serif"
        self.ax.text(*at, text.strip("`"), color=colour, family=family, **look)

    def note(self, at, text, target, colour=INK):
        """A text with a leader line."""
        self.line([at, target], GREY, 0.6)
        self.text(at, text, colour, bbox={"fc": "white", "ec": "none", "pad": 1.5})

    def arrow(self, start, end, colour=INK, style="-|>", width=1.2):
        look = {"arrowstyle": style, "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0}
        self.ax.annotate("", end, start, arrowprops=look)

    def across(self, start, end, y, text, *, origin=None):
        """A horizontal dimension at the height `y`, with extension lines from `origin`."""
        self.line([(start, y), (end, y)], GREY, 0.7, marker=(2, 0, -45), ms=6)
        for x in (start, end) if origin is not None else ():
            self.line([(x, origin), (x, y)], GREY, 0.4)
        self.text(((start + end) / 2, y + 0.4 * self._unit), text, va="bottom", size=9)

    def upward(self, start, end, x, text, *, origin=None, side=1):
        """A vertical dimension at `x`. Its text stands to the right, or with side -1 the left."""
        self.line([(x, start), (x, end)], GREY, 0.7, marker=(2, 0, -45), ms=6)
        for y in (start, end) if origin is not None else ():
            self.line([(origin, y), (x, y)], GREY, 0.4)
        at = x + 0.8 * side * self._unit, (start + end) / 2
        self.text(at, text, ha="left" if side > 0 else "right", size=9)

    def bearing(self, x, y, length):
        unit = self._unit
        self.box((x - length / 2, x + length / 2), (y - 0.5 * unit, y), INK)
        foot = y - 2.3 * unit
        self.area([(x, y - 0.5 * unit), (x - unit, foot), (x + unit, foot)], "white")

    def load(self, x, y, length):
        self.box((x - length / 2, x + length / 2), (y, y + 0.5 * self._unit), INK)
        self.arrow((x, y + 5 * self._unit), (x, y + 0.5 * self._unit))

    def axes(self, x, y):
        for name, (right, up) in {"x": (1, 0), "y": (0, 1)}.items():
            step = np.array([right, up]) * self._unit
            self.arrow((x, y), (x, y) + 5 * step, STRUT)
            self.text((x, y) + 5.5 * step + 1.3 * step[::-1], name, STRUT)

    def png(self):
        return png_of(self.ax.figure, dpi=125)

"""What the keys of the input files measure."""

import numpy as np

from csfem.report.figures.style import GREY
from docs.figures.sketch import SECOND_CONCRETE, STEEL, TENDON, Sketch


def girder_elevation():
    s = Sketch((-8, 112), (-23, 25))
    s.area([(-4, 10), (-4, 0), (38, 0), (52, -4), (58, -4), (72, 0), (104, 0), (104, 10)])
    s.box((-4, 5), (0, 10), SECOND_CONCRETE)
    s.line([(11, 0), (11, 10)], GREY, 0.7, "--")
    for name, x, y, length in (("A", 0, 0, 4), ("B", 55, -4, 6), ("C", 100, 0, 4)):
        s.bearing(x, y, length)
        s.text((x + 3, y - 2.3), name)
    s.axes(0, 0)
    for start, end, text in ((0, 55, "`spans, 1st`"), (55, 100, "`spans, 2nd`")):
        s.across(start, end, -20, text, origin=-8)
    s.across(100, 104, -20, "", origin=-1)
    s.note((104, -14), "`overhangs`", (102, -20))
    s.across(38, 52, -11, "`taper`", origin=-1)
    s.across(52, 58, -11, "")
    s.note((72, -13), "`bearings.length`", (56.5, -11))
    s.text((26, -9.8), "`[[haunches]]`", GREY)
    s.upward(-4, 10, 55, "`haunches.depth`")
    s.upward(0, 10, 92, "`section.depth`", side=-1)
    s.across(-4, 5, 13, "`length`", origin=10)
    s.across(5, 11, 13, "", origin=10)
    s.text((9.5, 14.7), "`taper`", size=9)
    s.text((4, 19), "`[end_blocks]`", GREY)
    for x in (30, 42):
        s.load(x, 10, 4)
    s.across(30, 42, 18, "`spacing`", origin=16)
    s.across(40, 44, 12.5, "")
    s.note((53, 14), "`length`", (44, 12.5))
    s.note((24, 22), "`x`", (30, 18))
    s.text((42, 23), '`type = "axles"`', GREY)
    return s


def girder_section():
    s = Sketch((-62, 62), (-9, 55))
    half = [(11, 0), (11, 6), (3, 12), (3, 29), (9, 33), (16, 33), (16, 38)]
    s.area([*half, *((-x, y) for x, y in half[::-1])])
    s.box((-30, 30), (38, 45), SECOND_CONCRETE)
    s.dots([(x, 3) for x in (-7, 0, 7)] + [(x, 42) for x in (-22, -11, 0, 11, 22)])
    s.across(-30, 30, 50, "`slab.width`", origin=45)
    s.upward(38, 45, -34, "`slab.thickness`", origin=-30, side=-1)
    s.upward(0, 38, -34, "`depth`", origin=-16, side=-1)
    s.across(-3, 3, 19, "`web`")
    s.across(-11, 11, -6, "`bottom_flange.width`")
    s.across(-9, 9, 33, "`taper_width`")
    s.upward(33, 38, 20, "`top_flange.thickness`", origin=16)
    s.upward(29, 33, 20, "`top_flange.taper`", origin=3)
    s.upward(6, 12, 20, "`bottom_flange.taper`", origin=3)
    s.upward(0, 6, 20, "`bottom_flange.thickness`", origin=11)
    s.upward(0, 3, -15, "`bars.bottom`", origin=-7, side=-1)
    s.upward(42, 45, 34, "`bars.top`", origin=22)
    return s


def girder_tendon():
    s = Sketch((-10, 110), (-13, 28))
    s.box((0, 100), (0, 20))
    # Parabolas that meet with equal slopes; the last quarter before the high point is the crest.
    x = np.linspace(0, 56, 200)
    rise = np.where(x < 47.5, (x - 22) ** 2 / 0.75, 34**2 - (x - 56) ** 2 / 0.25) * 14 / 34**2
    y = 3 + np.where(x < 22, 7 * (x / 22 - 1) ** 2, rise)
    s.line(np.c_[x, y], TENDON, 2)
    s.line(np.c_[56 + (56 - x) * 44 / 56, y], TENDON, 2)
    s.dots([(0, 10), (22, 3), (56, 17), (82.7, 3), (100, 10)], TENDON)
    for at in (2, 56, 98):
        s.bearing(at, 0, 3)
    s.upward(0, 10, -2, "`high`", origin=0, side=-1)
    s.upward(0, 17, 56, "`high`")
    s.upward(0, 3, 22, "")
    s.note((22, 8), "`low`", (22, 3))
    s.across(22, 56, -10, "L", origin=-3)
    s.across(47.5, 56, 22.5, "`crest_share × L`", origin=14)
    s.note((88, 24), "`through`", (82.7, 3), TENDON)
    return s


def model_parts():
    s = Sketch((-10, 128), (-15, 51))
    s.box((0, 84), (0, 36))
    s.box((50, 66), (13, 25), "white")
    for x in range(10, 35, 4):
        s.line([(x, 0), (x, 36)], STEEL, 0.7)
    s.line([(2, 12), (2, 3), (82, 3)], STEEL, 2, marker="o", ms=4)
    s.bearing(7, 0, 10)
    s.bearing(77, 0, 10)
    s.load(43, 36, 10)
    s.axes(-8, -13)
    s.note((66, -8), "`from`", (72, 0))
    s.note((88, -8), "`to`", (82, 0))
    s.note((32, 46), "`from`", (38, 36))
    s.note((54, 46), "`to`", (48, 36))
    s.text((43, 46), "`fy < 0`")
    s.note((76, 44), "`outline`", (84, 36))
    s.note((50, -8), "`bars.points`", (46, 3), STEEL)
    s.across(10, 34, -7, "`distributed_bars.x`")
    s.across(14, 18, 39, "`spacing`", origin=36)
    s.across(50, 66, 27, "`size`", origin=25)
    s.dots([(58, 19)], GREY, 3)
    s.text((58, 16.5), "`centre`")
    half = [(6, 0), (6, 6), (2, 10), (2, 30), (11, 30), (11, 36)]
    s.area([*((104 + x, y) for x, y in half), *((104 - x, y) for x, y in half[::-1])])
    s.dots([(104 + x, y) for x, y in half], GREY, 3)
    s.across(93, 115, 39, "`width`", origin=36)
    s.upward(0, 30, 119, "`y`", origin=111)
    s.text((106, -8), "`thickness =\n[[y, width], ...]`")
    return s


def bar_ends():
    s = Sketch((-2, 122), (-11, 19))
    turn = np.linspace(-np.pi / 2, -3 * np.pi / 2, 20)
    bend = np.c_[5 + 3 * np.cos(turn), 6 + 3 * np.sin(turn)]
    shapes = {
        "straight": [[(2, 3), (21, 3)]],
        "hooked": [[(21, 3), *bend[:10], (2, 11)]],
        "looped": [[(21, 3), *bend, (21, 9)]],
        "headed": [[(2, 3), (21, 3)], [(2, 1), (2, 5)]],
        "lapped": [[(0, 4.2), (16, 4.2)], [(5, 3), (21, 3)]],
    }
    for number, (name, lines) in enumerate(shapes.items()):
        left = 24.5 * number
        s.box((left, left + 21), (0, 14))
        for line in lines:
            s.line(np.add(line, (left, 0)), STEEL, 2.2)
        s.text((left + 10.5, 16.5), f'`"{name}"`')
    s.across(2, 15, -6, "s", origin=3)
    return s


def damage_ranges():
    s = Sketch((-22, 122), (-11, 42))
    s.area([(0, 19), (18, 19), (18, 0), (100, 0), (100, 38), (0, 38)])
    s.box((19, 28), (12, 25), "#f6d7a7", "none")
    for x in (21, 25, 30, 34):
        s.line([(x, 2), (x, 36)], STEEL, 2)
    s.bearing(8, 19, 7)
    s.across(19, 28, -7, "`x`", origin=12)
    s.upward(12, 25, -4, "`y`", origin=19, side=-1)
    s.note((68, 20), "only here does the named steel lose area", (26, 18))
    s.note((58, 31), '`steel = "hangers"`', (34, 31), STEEL)
    return s


def external_tendon():
    s = Sketch((-8, 108), (-17, 21))
    s.box((0, 100), (0, 14))
    points = [(0, 9), (33, -7), (67, -7), (100, 9)]
    for x in (33, 67):
        s.area([(x - 2.5, 0), (x, -7), (x + 2.5, 0)], SECOND_CONCRETE)
    s.line(points, TENDON, 2, marker="o")
    for x in (0, 100):
        s.line([(x, 6), (x, 12)], width=3)
        s.bearing(abs(x - 4), 0, 4)
    s.note((14, 18), "anchor: the first point", (0, 9), TENDON)
    s.note((50, -14), "deviators, on rigid brackets", (33, -7), TENDON)
    s.upward(6, 12, 97, "`anchor_plate`", origin=100, side=-1)
    s.upward(-7, 0, 50, "y < 0")
    return s


SKETCHES = (
    *(girder_elevation, girder_section, girder_tendon, model_parts),
    *(bar_ends, damage_ranges, external_tendon),
)

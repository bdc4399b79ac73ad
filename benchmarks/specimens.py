"""Laboratory tests as models. Each stands under its test load, so test/predicted = 1/load factor.

The tables of deep beams, slender beams and walls state no licence and are not part of csfem;
the manual names their sources and columns. One recipe per table supplies what it lacks.
"""

import csv
from dataclasses import dataclass
from pathlib import Path

import csfem
from benchmarks.common import DATA
from benchmarks.deep_beams import deep_beam, read_beams
from benchmarks.sh_girders import TESTS, sh_model

_BLOCK_MODULUS = 30_000


@dataclass(frozen=True)
class Specimen:
    """One test. A `flagged` one has a doubtful record, or a doubtful reconstruction."""

    family: str
    series: str
    model: csfem.Model
    flagged: bool = False


def specimens(tables: Path) -> list[Specimen]:
    """All tests, given the folder that holds the three tables."""
    girders = [Specimen("girders", "SH", sh_model(name), name == "SH4a") for name in TESTS]
    deep = [
        Specimen("deep beams", row["experimenters"], deep_beam(row), bool(row["flags"]))
        for row in read_beams(tables / "deep_beams.csv")
    ]
    slender = [
        Specimen("slender beams", f"b = {row['b_mm']:g}", slender_beam(row), bool(row["flags"]))
        for row in _rows(tables / "slender_beams.csv")
    ]
    walls = [
        Specimen("walls", row["experimenters"], wall(row)) for row in _rows(tables / "walls.csv")
    ]
    joint = Specimen("half joints", "Desnerck", csfem.load_model(DATA / "half_joint.toml"))
    return [*girders, *deep, *slender, *walls, joint]


def slender_beam(row: dict, span_ratio: float = 3.0) -> csfem.Model:
    """The table has no spans, heights or plates: a = 3 d, h = d/0.87 and plates of h/4."""
    b, d = row["b_mm"], row["d_mm"]
    h = d / 0.87
    lacking = {"h_mm": h, "a_mm": span_ratio * d, "load_plate_mm": h / 4, "support_plate_mm": h / 4}
    steel = {"rho_l": row["As_mm2"] / (b * d), "rho_h": 0}
    return deep_beam(row | lacking | steel | {"experimenters": "slender beam"})


def wall(row: dict) -> csfem.Model:
    """A cantilever wall between an elastic base and an elastic loading beam."""
    length, web, axis = row["length_mm"], row["web_mm"], row["load_height_mm"]
    e = 0.1 * min(length, axis)
    head, top = min(axis - e, row["height_mm"]), axis + e
    block = max(4 * web, row["end_width_mm"])

    def region(material, x, y, thickness):
        outline = ((x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1]))
        return csfem.Region(material=material, outline=outline, thickness=thickness)

    regions = [
        region("block", (0, length), (-2 * e, 0), block),
        region("concrete", (0, length), (0, head), web),
        region("block", (0, length), (head, top), block),
    ]
    if end := row["end_length_mm"]:
        regions += [
            region("concrete", x, (0, head), row["end_width_mm"])
            for x in ((0, end), (length - end, length))
        ]
    bars = [tuple(map(float, bar.split(":"))) for bar in row["bars_x_mm_area_mm2_fy_MPa"].split()]
    loads = [csfem.Load(from_=(0, axis), to=(length, axis), fx=1e3 * row["V_test_kN"])]
    if axial := 1e3 * row["axial_kN"]:
        loads.append(csfem.Load(from_=(0, top), to=(length, top), fy=-axial, stage="permanent"))
    horizontal = {"area": 100 * web * row["rho_h"], "spacing": 100, "y": (0, head)}
    return csfem.Model(
        title=f"{row['experimenters']} {row['specimen']}",
        materials={
            "concrete": csfem.Concrete(fc=row["fc_MPa"]),
            "block": csfem.Elastic(E=_BLOCK_MODULUS),
            "horizontal": csfem.Steel(fy=row["fyh_MPa"]),
        }
        | {f"fy {fy:g}": csfem.Steel(fy=fy) for *_, fy in bars},
        regions=regions,
        bars=[
            csfem.Bar(material=f"fy {fy:g}", area=area, points=((x, -2 * e), (x, top)))
            for x, area, fy in bars
        ],
        distributed_bars=[csfem.DistributedBars(material="horizontal", angle=0, **horizontal)],
        supports=[
            csfem.Support(
                name="base", type="line", from_=(0, -2 * e), to=(length, -2 * e), fix="xy"
            )
        ],
        loads=loads,
    )


def _rows(path: Path) -> list[dict]:
    def parsed(key, text):
        return float(text) if key.endswith(("_mm", "_mm2", "_kN")) or "rho" in key else text

    with path.open(encoding="utf-8-sig", newline="") as table:
        return [
            {
                k: float(v) if k.startswith("f") and k.endswith("_MPa") else parsed(k, v)
                for k, v in row.items()
            }
            for row in csv.DictReader(table)
        ]

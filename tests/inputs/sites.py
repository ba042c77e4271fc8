"""Small cases that name tables, and a way to read them without a disk."""

import io
from pathlib import Path

import openpyxl
import pytest

import analytic
import cases
from cases.reading.origin import Origin

FILES = Path(__file__).parent / "files"
POWER = {"law": "power", "m": "6 MN/m^4"}
LATERAL = {
    "problem": "lateral-pile",
    "pile": {"diameter": 0.8, "length": 15, "modulus": "30 GPa"},
    "head": {"shear": 100},
    "layers": [{"thickness": 40, "lateral": POWER}],
}
GROUP = {
    "problem": "pile-group",
    "loads": [1200],
    "pile": {"diameter": 0.5, "length": 20, "modulus": "30 GPa"},
    "group": {"positions": [[0, 0]]},
    "tip": {"limit_pressure": 3000},
    "layers": [{"thickness": 60, "modulus": "30 MPa", "shaft": {"law": "hyperbolic", "limit_stress": 60}}],
}
COMPOSITE = {
    "problem": "composite-ground",
    "loads": [250],
    "pile": {"diameter": 0.4, "length": 12, "modulus": "25 GPa"},
    "cell": {"spacing": 1.6},
    "cushion": {"thickness": 0.25, "modulus": "40 MPa"},
    "raft": {"width": 20, "length": 30},
    "jgj79": {"composite_capacity": 280, "natural_capacity": 120},
}


def read(base, content, **inputs):
    """The case whose file "t" holds `content`. By default that gives its layers."""
    files = {"t": content.encode() if isinstance(content, str) else content}
    data = base | (inputs if "'t'" in repr(inputs) else {"layers": "t"} | inputs)
    return cases.from_dict(data, Origin(None, files=files))


def refusal(base, content, **inputs):
    with pytest.raises(cases.InputError) as raised:
        read(base, content, **inputs)
    return str(raised.value)


def said(case):
    return "\n".join(case.warnings())


def bending(case):
    """The head's displacement in mm and the largest moment, rounded as they are quoted."""
    values = analytic.zhu2013(case, 1.0).values
    return round(1000 * values["head_displacement"], 2), round(values["max_moment"], 1)


def sheet(*rows, change=lambda sheet: None):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(stream)
    return stream.getvalue()

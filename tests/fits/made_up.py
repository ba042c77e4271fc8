"""Load tests that are made up from known inputs."""

from typing import NamedTuple

import numpy as np

import cases
from comparisons import compare, fit


class MadeUp(NamedTuple):
    """`truth` gives each key's value in `case`. A fit starts from `start`."""

    case: cases.Case
    method: str
    names: tuple
    truth: dict
    start: dict
    vary: dict

    def readings(self):
        results = compare(self.case, self.method).results[self.method]
        return {name: np.array([result.values[name] for result in results]) for name in self.names}

    def observed(self, readings=None):
        """The case at its start, with the readings as a measured test."""
        columns = {name: column.tolist() for name, column in (readings or self.readings()).items()}
        test = {"source": "test", "loads": list(self.case.loads), **columns}
        return self.case.replace({**self.start, "observations": [test], "loads": self.case.loads[:1]})


def _example(name, changes):
    return cases.example(name).replace({"observations": [], **changes})


COMPOSITE = MadeUp(
    _example("cushioned-pile-field-test", {"loads": [60, 120, 180, 240, 320, 400, 500, 600]}),
    "shen2003",
    ("settlement", "pile_head_stress"),
    {"layers[0].modulus": 8500, "cushion.modulus": 16100},
    {"layers[0].modulus": 30e3, "cushion.modulus": 6e3},
    {"layers[0].modulus": "2:50 MPa", "cushion.modulus": (5e3, 1e5)},
)
GROUP = MadeUp(
    _example("nine-pile-group", {"group": {"positions": [[0, 0]]}, "loads": [50, 100, 150, 200, 250, 300, 350, 390]}),
    "approximate-hybrid",
    ("settlement",),
    {"layers[0].modulus": 1e4, "layers[0].shaft.limit_stress": 30},
    {"layers[0].modulus": 4e4, "layers[0].shaft.limit_stress": 8},  # a capacity of 150 kN
    {"layers[0].modulus": "2:80 MPa", "layers[0].shaft.limit_stress": "5:100"},
)
LATERAL = MadeUp(
    _example("shenton-273-1500", {"head.shear": 20, "loads": [0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 1]}),
    "zhu2013",
    ("ground_displacement",),
    {"layers[0].friction_angle": 41, "layers[0].lateral.subgrade_modulus": 88100},
    {"layers[0].friction_angle": 30, "layers[0].lateral.subgrade_modulus": 2e4},  # a capacity of 9 kN
    {"layers[0].friction_angle": "25:50", "layers[0].lateral.subgrade_modulus": "10:500 MN/m^3"},
)


def coverage(made_up, relative, trials=100):
    """The share of seeded trials whose interval holds each true input.

    The noise is normal: 3% of each reading if `relative`, and else 1% of the largest.
    """
    clean, held = made_up.readings(), []
    for seed in range(trials):
        noise = np.random.default_rng(seed).standard_normal
        noisy = {name: v + noise(len(v)) * (0.03 * v if relative else 0.01 * v.max()) for name, v in clean.items()}
        intervals = fit(made_up._replace(start={}).observed(noisy), made_up.vary).intervals
        held.append([intervals[key][0] <= true <= intervals[key][1] for key, true in made_up.truth.items()])
    return np.mean(held, axis=0)

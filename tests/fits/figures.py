"""Print the manual's figures on fits that take too long for the tests: python -m tests.fits.figures"""

import pilecheck
from comparisons.report.words.load_tests import extremes
from tests.fits.made_up import COMPOSITE, GROUP, LATERAL, coverage

VARY = {"layers[0].friction_angle": (30, 55), "layers[0].lateral.subgrade_modulus": "10:1000 MN/m^3"}


def main():
    piles = [pilecheck.example(name) for name in ("shenton-127-0750", "shenton-273-1500")]
    for fitted, other in piles, piles[::-1]:
        found = pilecheck.fit(fitted, VARY)
        for label, case in ("untuned", other), ("predicted", other.replace(found.changes)):
            ends = extremes(pilecheck.compare(case, "zhu2013").readings)
            print(other.title, label, [round(reading.load_ratio, 2) for reading in ends])
        print(found, flush=True)
    for each in COMPOSITE, GROUP, LATERAL:
        print(each.case.problem, "relative", coverage(each, True), "even", coverage(each, False), flush=True)


if __name__ == "__main__":
    main()

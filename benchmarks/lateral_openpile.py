"""Time openpile on the steel tube in sand. This runs under openpile's own interpreter, and prints one line of JSON."""

import contextlib
import io
import json
import sys
import time

from openpile.construct import Layer, Model, Pile, SoilProfile
from openpile.soilmodels import API_sand
from openpile.winkler import winkler


def head_displacement(given: dict[str, float]) -> float:
    """Bernoulli beams on lateral springs alone, which is the least work that it can be asked for."""
    length = given["length"]
    pile = Pile.create_tubular("tube", 0, -length, given["diameter"], given["wall"], "Steel")
    sand = API_sand(phi=given["angle"], kind="static", initial_subgrade_modulus=given["subgrade"])
    layer = Layer(name="sand", top=0, bottom=-length, weight=given["weight"], lateral_model=sand)
    model = Model(
        name="tube in sand",
        pile=pile,
        soil=SoilProfile(name="sand", top_elevation=0, water_line=0, layers=[layer]),
        element_type="EulerBernoulli",
        coarseness=length / given["elements"] * 1.0001,
        distributed_axial=False,
        base_axial=False,
    )
    model.set_support(elevation=-length, Tz=True)
    model.set_pointload(elevation=0, Py=given["shear"])
    with contextlib.redirect_stdout(io.StringIO()):
        deflection = winkler(model).deflection["Deflection [m]"]
    assert len(deflection) == given["elements"] + 1
    return float(deflection.iloc[0])


if __name__ == "__main__":
    inputs, times = json.loads(sys.argv[1]), []
    for _ in range(4):  # the first run also compiles
        start = time.perf_counter()
        answer = head_displacement(inputs)
        times.append(time.perf_counter() - start)
    print(json.dumps({"displacement": answer, "seconds": min(times)}))

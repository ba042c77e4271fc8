"""What a lateral case accepts, refuses and warns of."""

import pickle
import tomllib

import pytest

import cases
from tests.lateral.random_cases import random_case

LAW = "layers[0].lateral"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"row": None}, "row.spacing: is missing"),
        ({"row.spacing": 1}, "row.spacing: leaves next to no soil"),
        ({"head.fixity": "slidng"}, 'head.fixity: "slidng" is not a choice; did you mean "sliding"?'),
        ({"pile.wall_thickness": 25}, "pile.wall_thickness: 25 m is more than"),
        ({"pile.free_load": 3}, "pile.free_load: acts above the ground"),
        ({"pile.sections": [{"top": 31, "diameter": 1, "modulus": 3e7}]}, "pile.sections[0].top: must be between"),
        ({"surcharges[0].offset": 2}, "surcharges[0].offset: means nothing"),
        ({"surcharges[0].pressure": [1, 2, 3]}, "surcharges[0].pressure: has more entries"),
        ({"layers[0].friction_angle": 0, "layers[0].cohesion": 0}, "layers[0].cohesion: must be above 0"),
        ({"layers[0].unit_weight": None}, "layers[0].unit_weight: is missing"),
        ({"layers[0].p_multiplier": 0}, "layers: give the pile no support"),
        ({LAW: None}, f"{LAW}: is missing"),
        ({f"{LAW}.m": "4 MN/m^3"}, f'{LAW}.m: "MN/m^3" does not fit n = 1; give it in MN/m^4'),
        ({f"{LAW}.m": "4 kPa"}, f'{LAW}.m: "kPa" is not a force per length'),
        ({f"{LAW}.yield_displacement": "clay"}, f'{LAW}.yield_displacement: "clay" is not a choice'),
        ({f"{LAW}.yield_displacement": -1}, f"{LAW}.yield_displacement: must be greater than 0"),
        ({f"{LAW}.yield_displacement": {"clay_strain": 2}}, f"{LAW}.yield_displacement.clay_strain: must be less"),
        ({LAW: {"law": "table", "curve": [[0.02, 5], [0.01, 9]]}}, f"{LAW}.curve: y must rise"),
        ({LAW: {"law": "table", "curves": [[1, 0.01, 0], [1, 0.02, 9]]}}, f"{LAW}.curves: at depth 1 m, the curve st"),
        ({"soil_movement.profile": [[0, 0.1], [5, 0]]}, "soil_movement: stands in place of surcharges"),
        ({"surcharges": [], "soil_movement.profile": [[0, 0.1], [5, 0.1]]}, "soil_movement.profile: stops at 5 m"),
        ({"surcharges": [], "soil_movement.profile": [[0, 1], [9, 1], [5, 0]]}, "soil_movement.profile: needs its"),
    ],
)
def test_one_message_names_the_field(fill, changes, message):
    with pytest.raises(cases.InputError) as caught:
        fill.replace(changes)
    assert len(caught.value.problems) == 1
    assert caught.value.problems[0].startswith(message)


def test_input_that_has_no_effect_or_a_doubtful_unit_is_warned_of(fill, tube):
    assert fill.warnings() == tube.warnings() == []
    for changes, start in [
        ({"head.fixity": "fixed"}, "head.shear: goes straight into"),
        ({"surcharges": [], "layers[0].modulus": None}, "row.spacing: is only used"),
        ({"row.count": None}, "row: the continuum has no answer for an endless row"),
        ({"pile.axial_gradient": -50}, "pile.axial_gradient: leaves the toe in tension"),
        ({"surcharges": [], "row": None, "soil_movement.profile": [[0, 40], [5, 0]]}, "soil_movement.profile"),
    ]:
        (warning,) = fill.replace(changes).warnings()
        assert warning.startswith(start)


def test_cases_survive_a_round_trip(fill):
    clay = fill.replace({f"{LAW}.yield_displacement": {"clay_strain": 0.01}})
    for case in (clay, *map(random_case, range(14))):
        assert cases.from_dict(tomllib.loads(cases.dumps(case))) == case == pickle.loads(pickle.dumps(case))


def test_movement_and_curves_come_from_files(tmp_path, uniform):
    (tmp_path / "inclinometer.csv").write_text("Depth (m),Displacement (mm)\n8,0\n4,30\n0.5,50\n", encoding="utf-8")
    (tmp_path / "py.csv").write_text("depth (m),y (mm),p (kN/m)\n0,10,20\n9,10,200\n", encoding="utf-8")
    changes = {"soil_movement.profile": str(tmp_path / "inclinometer.csv")}
    case = uniform.replace({**changes, LAW: {"law": "table", "curves": str(tmp_path / "py.csv")}})
    assert case.soil_movement.rows == ((0.5, 0.05), (4, 0.03), (8, 0))
    assert case.layers[0].lateral.curves == ((0, 0.01, 20), (9, 0.01, 200))
    assert "The soil above 0.5 m is taken to move as it does there." in case.estimates()

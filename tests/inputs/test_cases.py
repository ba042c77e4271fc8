"""Bad input gets one message that names the field, and suspect input a warning."""

import pickle

import pytest
from pytest import approx

import cases

NAME = "cushioned-pile-field-test"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("diameter =", "diamter =", 'pile.diamter: unknown key; did you mean "diameter"?'),
        ("limit_slip =", "limit_slp =", 'layers[0].shaft.limit_slp: unknown key; did you mean "limit_slip"?'),
        ('"bilinear"', '"bilnear"', 'layers[0].shaft: "bilnear" is not a choice; did you mean "bilinear"?'),
        ('length = "2.5 m"', 'length = "2.5 kPa"', 'pile.length: "kPa" has the wrong dimension'),
        ('length = "2.5 m"', 'length = "-2.5 m"', "pile.length: must be greater than 0"),
        ('length = "2.5 m"', "length = nan", "pile.length: give a finite number"),
        ('length = "2.5 m"', "length = true", "pile.length: expected a length"),
        ('thickness = "2.5 m"', 'thickness = "2 m"', "layers: stop at 2 m, above the pile's tip at 2.5 m"),
        ("[146, 281,", "[146, -281,", "loads[1]: must be greater than 0"),
        ("[552, 1463,", "[1463,", "observations[0].pile_head_stress: has 5 entries for 6 loads"),
        ('method = "shen2003"', 'method = "shen2030"', 'observations[1].method: "shen2030" is unknown'),
        ("format = 1", "format = 2", "format: this release reads format 1"),
        ("[pile]", "[pile", "not valid TOML"),
    ],
)
def test_bad_input_exits_2_with_one_message(pilecheck, case_file, tmp_path, old, new, message):
    outcome = pilecheck("run", case_file(NAME, (old, new)), "--out", tmp_path / "out")
    assert outcome.exit_code == 2
    assert message in outcome.stderr
    assert len(outcome.stderr.splitlines()) == 1
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("old", "new", "field", "unit"),
    [
        ('"50 MN/m^3"', '"5e4 N/m^3"', "layers[0].shaft.stiffness", '"50 MN/m^3", which is 50000 kN/m^3'),
        ('"20 GPa"', "30", "pile.modulus", '"30 GPa"'),
        ('"8.5 MPa"', "8.5", "layers[0].modulus", '"8.5 MPa"'),
        ('"1.5 mm"', "1.5", "layers[0].shaft.limit_slip", '"1.5 mm"'),
    ],
)
def test_an_implausible_value_names_the_likely_unit(case_file, old, new, field, unit):
    (warning,) = cases.load(case_file(NAME, (old, new))).warnings()
    assert warning.startswith(field)
    assert unit in warning


@pytest.mark.parametrize("name", cases.example_names())
def test_bundled_cases_are_clean_and_round_trip(name, tmp_path):
    case = cases.example(name)
    (tmp_path / "case.toml").write_text(cases.dumps(case), encoding="utf-8")
    assert case.warnings() == []
    assert cases.load(tmp_path / "case.toml") == case
    assert pickle.loads(pickle.dumps(case)) == case


def test_cases_are_immutable_and_copies_are_validated(field_test):
    with pytest.raises(ValueError, match="frozen"):
        field_test.pile.length = 1
    with pytest.raises(cases.InputError, match="layers: stop at"):
        field_test.replace({"pile.length": "9 m"})
    assert field_test.replace({"pile.length": "6 ft"}).pile.length == approx(1.8288)


def test_python_gets_the_same_messages(field_test):
    with pytest.raises(cases.InputError, match=r"^cushion\.modulus: is missing"):
        cases.CompositeGround(**field_test.to_data() | {"cushion": {"thickness": 0.2}})


def test_spacing_gives_the_soil_area(field_test):
    for pattern, cell in ("square", 1.0), ("triangular", 0.8660254):
        assert field_test.replace({"cell": {"spacing": 1, "pattern": pattern}}).soil_area == approx(cell - 0.0176)


def test_water_reduces_the_effective_stress(qi_test):
    assert qi_test.replace({"ground.water_table": 1}).effective_stress([0.5, 2.5]) == approx([10, 20 + 1.5 * 10.19])

"""Case files and units as people type them."""

import json
import tomllib

import jsonschema
import pytest
from pytest import approx

import cases
from cases.schema import limits, measures
from cases.schema.units import UnitError

NAME = "cushioned-pile-field-test"


@pytest.mark.parametrize(
    ("measure", "text", "expected"),
    [
        (measures.UNIT_WEIGHT, "20 kN/m3", 20),
        (measures.UNIT_WEIGHT, "20kN/m³", 20),
        (measures.UNIT_WEIGHT, "20 KN·M-3", 20),
        (measures.UNIT_WEIGHT, "20 kN m⁻³", 20),
        (measures.UNIT_WEIGHT, "100 pcf", 15.708746),
        (measures.STRESS, "8.5 Mpa", 8500),
        (measures.STRESS, "30 KPa", 30),
        (measures.STRESS, "2 N/mm^2", 2000),
        (measures.STRESS, "1000 psf", 47.880259),
        (measures.MODULUS, "1 ksi", 6894.7573),
        (measures.ANGLE, "30°", 30),
        (measures.ANGLE, "1 rad", 57.29578),
        (measures.MOMENT, "5 kNm", 5),
        (measures.MOMENT, "1 kip-ft", 1.3558179),
        (measures.BENDING_STIFFNESS, "2 MN.m2", 2000),
        (measures.LINE_LOAD, "−20 kN / m", -20),
        (measures.LENGTH, "6 in", 0.1524),
        (measures.NUMBER, "5%", 0.05),
    ],
)
def test_units_as_typed(measure, text, expected):
    assert measure.read(text) == approx(expected, 1e-7)


@pytest.mark.parametrize(
    "text",
    [
        "1 m**9**9**9",
        "1 m^99999999",
        "__import__('os')",
        "1 " + "(" * 5000,
        "1e999 m",
        "1,500 m",
        "1 500 mm",
        "10³ m",
        "2 Mm",
        "1 m/",
        "3 ft 6 in",
    ],
)
def test_a_unit_string_is_only_data(text):
    with pytest.raises(UnitError):
        measures.LENGTH.read(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "gbk"])
def test_encodings_and_windows_line_ends(field_test, tmp_path, encoding):
    text = field_test.origin.content.decode().replace("friction_angle = 29", 'friction_angle = "29°"')
    (tmp_path / "case.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert cases.load(tmp_path / "case.toml") == field_test


def test_every_error_of_a_file_at_once(case_file):
    path = case_file(NAME, ("[cushion]", "[cushon]"), ('"20 GPa"', '"20 GPz"'), ('"1.5 mm"', "-1"))
    with pytest.raises(cases.InputError) as refusal:
        cases.load(path)
    assert {line.partition(":")[0] for line in refusal.value.problems} == {
        "cushon",
        "pile.modulus",
        "layers[0].shaft.limit_slip",
    }


@pytest.mark.parametrize(
    ("typed", "mend"), [("2.5 m", "in quotes"), ("“2.5 m”", "straight quotes"), ("2,5", "decimal point")]
)
def test_a_toml_slip_gets_its_mend(case_file, typed, mend):
    with pytest.raises(cases.InputError, match=f"line 10.*{mend}"):
        cases.load(case_file(NAME, ('length = "2.5 m"', f"length = {typed}")))


def test_limits_are_refused_by_name(field_test, tmp_path):
    with pytest.raises(cases.InputError, match="loads: has more entries than the limit of 1000"):
        field_test.replace({"loads": list(range(1, limits.LOADS + 2))})
    with pytest.raises(cases.InputError, match="layers: has more entries"):
        field_test.replace({"layers": field_test.to_data()["layers"] * (limits.LAYERS + 1)})
    with (tmp_path / "huge.toml").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(cases.InputError, match="larger than the limit"):
        cases.load(tmp_path / "huge.toml")


def test_the_schema_takes_the_examples_and_refuses_a_misspelt_key(pilecheck):
    validator = jsonschema.Draft202012Validator(json.loads(pilecheck("schema").output))
    validator.check_schema(validator.schema)
    for name in cases.example_names():
        data = tomllib.loads(cases.example(name).origin.content.decode())
        assert validator.is_valid(data)
        assert validator.is_valid(data | {"layers": "layers.csv"})
        assert not validator.is_valid(data | {"pile": data["pile"] | {"diamter": 1}})

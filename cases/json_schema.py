"""A JSON Schema of the case file, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from cases.files import CASE_TYPES
from cases.reading.source import file_schema
from cases.schema.descriptions import descriptions

_BESIDE_LAYERS = {
    "borehole": {"type": ["string", "integer"], "description": "which borehole of the file"},
    "strata": {"type": "object", "additionalProperties": {"type": "object"}, "description": "inputs by soil or name"},
    "estimate": {"type": "boolean", "description": "whether field tests fill what the layers lack"},
}
_RATIOS = {name: {"type": ["number", "string"]} for name in ("area_ratio", "friction_ratio", "energy_ratio")}


class _Described(GenerateJsonSchema):
    def model_schema(self, schema: Any) -> dict[str, Any]:
        """Each key's meaning stands before any hint of its unit."""
        found = super().model_schema(schema)
        for name, text in descriptions(schema["cls"]).items():
            field = found["properties"][name]
            field["description"] = f"{text} ({field['description']})" if "description" in field else text
        return found


def json_schema() -> dict[str, Any]:
    """One alternative for each problem. It checks keys and types; units and consistency are checked on loading."""
    types = list(CASE_TYPES.values())
    references, schema = models_json_schema(
        [(case_type, "validation") for case_type in types], schema_generator=_Described
    )
    for case_type in types:
        model = schema["$defs"][case_type.__name__]
        fields = model["properties"]
        model["required"].append("problem")
        fields["layers"] = {"anyOf": [fields["layers"], *file_schema(**_BESIDE_LAYERS, **_RATIOS)["anyOf"]]}
        fields["field_test"]["anyOf"] += file_schema(borehole=_BESIDE_LAYERS["borehole"], **_RATIOS)["anyOf"]
        fields["observations"]["items"] = {"anyOf": [fields["observations"]["items"], file_schema()["anyOf"][1]]}
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "pilecheck case file"}
    return header | {"type": "object", "oneOf": list(references.values())} | schema

"""`pilecheck schema`."""

lazy import json

import typer

lazy from cases.json_schema import json_schema


def schema() -> None:
    """Print a JSON Schema of the case file, for editors."""
    typer.echo(json.dumps(json_schema(), indent=1))

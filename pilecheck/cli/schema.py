"""`pilecheck schema`."""

import typer


def schema() -> None:
    """Print a JSON Schema of the case file, for editors."""
    import json

    from cases.json_schema import json_schema

    typer.echo(json.dumps(json_schema(), indent=1))

"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model or girder file.")]
MeshSize = Annotated[
    str | None,
    typer.Option(metavar="H", help="Element size, in mm or with a unit, in place of the model's."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Phase = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Take the member as it stands after this phase."),
]

"""askline feedback"""

import typer

app = typer.Typer(help="What users said of the answers.", no_args_is_help=True)

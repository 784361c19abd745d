"""Prints the names of the commands and settings. Run as a script, with a checkout on the path.

The rest of the recorder imports nothing of Askline, so it can record any checkout.
"""

import json
from enum import EnumType
from typing import Literal, get_args, get_origin

REQUIRED = "(required)"


def settings_class():
    """If the settings move, add their new place and keep the old ones, for old releases."""
    try:
        from askline.settings import Settings
    except ModuleNotFoundError:
        from shared.settings import Settings
    return Settings


def setting_names():
    settings = settings_class()
    schema = settings.model_json_schema()
    for field, described in schema["properties"].items():
        name = f"setting {settings.model_config['env_prefix']}{field.upper()}"
        yield (name,)
        for choice in described.get("anyOf", [described]):
            if "$ref" in choice:
                choice = schema["$defs"][choice["$ref"].rpartition("/")[2]]
            values = [choice["const"]] if "const" in choice else choice.get("enum", [])
            yield from ((name, f"={value}") for value in values)


def choices(annotation):
    if isinstance(annotation, EnumType):
        return [member.value for member in annotation]
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return [choice for part in get_args(annotation) for choice in choices(part)]


def command_names(command, words):
    name, position = f"command {words}", 0
    yield (name,)
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            position += 1
            spellings = [f"argument {position}"]
        else:
            spellings = [*parameter.opts, *parameter.secondary_opts]
        traits = [
            "(switch)" if getattr(parameter, "is_flag", False) else "(value)",
            *["(repeatable)"] * (parameter.multiple or parameter.nargs == -1),
            *[REQUIRED] * parameter.required,
            *(f"={choice}" for choice in choices(parameter.type_descriptor.annotation)),
        ]
        for spelling in spellings:
            if len(spelling) == 2:
                yield from ((name, spelling, f"means {s}") for s in parameter.opts if len(s) > 2)
                yield name, spelling
            else:
                yield from ((name, spelling, trait) for trait in traits)
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from command_names(subcommand, f"{words} {word}")


if __name__ == "__main__":
    from typer.main import get_command

    from askline.cli import app

    print(json.dumps([*command_names(get_command(app), "askline"), *setting_names()]))

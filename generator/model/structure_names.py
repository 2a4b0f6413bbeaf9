"""The name of a family's member, such as `support=spring overhang=yes`."""


def options_of(structure: str) -> dict[str, str]:
    """Split the name of a structure into the option of each choice."""
    return {choice: name for choice, _, name in (pair.partition("=") for pair in structure.split())}


def option_name(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "_".join(value.split()) if isinstance(value, str) else str(value)

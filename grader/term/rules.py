"""How homeworks add up. The rules are noted beside the totals, where the web page finds them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from pydantic import BaseModel, ValidationError

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.files.digests import files_digest
from varisheet.generator.files.output_folder import OutputFolder, look_into
from varisheet.grader.results.result_folder import results_folder
from varisheet.grader.term.tables import OWN_COLUMNS


class Rules(BaseModel):
    weights: dict[str, float] = {}
    """Those of all the homeworks, by the names of their columns."""
    drop_lowest: int = 0
    pass_mark: float | None = None
    aliases: dict[str, str] = {}
    grades: str = ""
    """The `grades_fingerprint` of the homeworks, as they were added up."""


def grades_fingerprint(folders: Iterable[Path]) -> str:
    return files_digest(results_folder(folder, None) / "grades.csv" for folder in folders)


def column_names(folders: Sequence[Path]) -> dict[str, Path]:
    """Call each homework after its folder, with as many of the folders above it as tell them apart."""
    real = [folder.resolve() for folder in folders]
    if twice := next((folder for at, folder in enumerate(folders) if real[at] in real[:at]), None):
        raise InputError("totals.named_twice", folder=twice)
    names, depth = list[str](), 0
    while len(set(names) - {"", *OWN_COLUMNS}) < len(real):
        depth += 1
        names = [Path(*path.parts[-depth:]).as_posix() for path in real]
    return dict(zip(names, folders, strict=True))


def checked_rules(
    folders: Mapping[str, Path],
    weights: Mapping[str, float],
    drop_lowest: int,
    pass_mark: float | None,
    aliases: Mapping[str, str],
) -> Rules:
    """Check the rules. A weight goes by a homework's folder, or by the name of its column."""
    by_path = {folder.resolve(): name for name, folder in folders.items()}
    own = dict.fromkeys(folders, 1.0)
    for written, weight in weights.items():
        name = str(written) if written in folders else by_path.get(Path(written).resolve())
        if name is None:
            raise InputError("totals.unknown_homework", name=written, hint=suggest(str(written), folders))
        if not 0 <= weight < math.inf:
            raise InputError("totals.bad_weight", name=written, weight=weight)
        own[name] = weight
    if not (counted := sum(weight > 0 for weight in own.values())):
        raise InputError("totals.nothing_counts")
    if not 0 <= drop_lowest < counted:
        raise InputError("totals.bad_drop", count=drop_lowest, most=counted - 1)
    # 0.5 is far more likely to be a half than half a per cent, and would pass nearly everyone.
    if pass_mark is not None and not 1 < pass_mark <= 100:
        raise InputError("totals.bad_pass_mark", mark=pass_mark)
    return Rules(
        weights=own,
        drop_lowest=drop_lowest,
        pass_mark=pass_mark,
        aliases=dict(aliases),
        grades=grades_fingerprint(folders.values()),
    )


def note_rules(output: OutputFolder, name: str, rules: Rules) -> None:
    output.note(f"rules of {name}", rules.model_dump())


def last_rules(totals: Path) -> Rules:
    try:
        return Rules.model_validate(look_into(totals.parent).noted(f"rules of {totals.name}"))
    except ValidationError:  # there are no totals yet
        return Rules()

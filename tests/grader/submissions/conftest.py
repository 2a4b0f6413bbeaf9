import pytest

from varisheet.grader.submissions.collect import collect
from varisheet.grader.submissions.submission import ReadOptions

from support.inputs import sample_record


@pytest.fixture
def hand_in(tmp_path):
    """Collect one file, or several by name. With `folder`, the teacher names the folder they are in."""

    def run(files, record=None, folder=False, **options):
        files = files if isinstance(files, dict) else {"answers.csv": files}
        for name, contents in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        paths = [tmp_path] if folder else [tmp_path / name for name in files]
        return collect(paths, record or sample_record(), ReadOptions(**options))

    return run

"""The LaTeX sources and PDFs of an output folder. Only what has changed is made again.

A page is composed again if any of its inputs has changed, and typeset again if its source then differs.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from varisheet.generator.base.progress import Progress
from varisheet.generator.files.digests import digest, files_digest, our_digest
from varisheet.generator.files.output_folder import OutputFolder, look_into
from varisheet.generator.issuing.helpers import Helpers, processes_for
from varisheet.generator.issuing.page_making import SOURCES, Job, Made, PageMaker
from varisheet.generator.issuing.volumes import SECTIONS, Volume, volumes_of
from varisheet.generator.output.pdf.binding import bind
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.schema import Record
from varisheet.generator.sheet.plan import Plan

_ASSET = re.compile(rb"\{(assets/\w+\.\w+)\}")


class PageFiles:
    """With no `press` it writes the sources, and removes the PDFs that they outdate."""

    def __init__(self, record: Record, plan: Plan, press: Press | None) -> None:
        self._record, self._sheet = record, plan.file.path
        self._homework = Homework(record, plan)
        self.maker = PageMaker(record, self._homework, plan.style, press)
        self._volumes = volumes_of(record)
        self._engine = press.engine_name if press else "none"
        self.input_files = self._homework.input_files()
        self.files_digest = files_digest(self.input_files or ())
        common = record.model_dump_json(exclude={"students"})
        self._inputs = digest(our_digest(), self.files_digest, common) if self.input_files else ""
        self._fingerprints: dict[int, str] = {}
        self._contents: dict[int, Path | bytes] = {}
        """A path keeps a large class out of memory. Bytes stand in for a file that is locked or not ours."""
        self._assets_written: set[str] = set()
        self.typeset = 0
        self.removed = 0

    def names(self) -> list[str]:
        """List the files that `write` will make."""
        return [
            *self._volumes,
            *(name for job in self.maker.jobs for name in (job.name, job.source_name)),
        ]

    def rehearse(self, root: Path) -> None:
        """Try some pages, unless the folder shows that these inputs have made pages before."""
        folder = look_into(root, "teacher")
        numbers = (0, len(self._record.students))
        if not all(self._is_current(folder, number) for number in numbers):
            self.maker.rehearse()

    def write(self, folder: OutputFolder, progress: Progress) -> None:
        jobs, stage = self.maker.jobs, "Writing LaTeX" if self._engine == "none" else "Typesetting"
        outdated = [number for number in range(len(jobs)) if not self._is_current(folder, number)]
        waiting, is_bound = {number for number in outdated if jobs[number].student}, False
        for done, made in enumerate(self._made(outdated, folder), 1):
            self._store(folder, made)
            progress(stage, done, len(outdated))
            waiting.discard(made.number)
            if not (waiting or is_bound):  # meanwhile the engine works on the table
                self._bind_all(folder, progress)
                is_bound = True
        if not is_bound:
            self._bind_all(folder, progress)

    def _bind_all(self, folder: OutputFolder, progress: Progress) -> None:
        # First, as a section that is now spelt in capitals has the same file on Windows.
        for name in folder.names():
            if name.startswith(SECTIONS) and name not in self._volumes:
                folder.remove(name)
        for done, (name, volume) in enumerate(self._volumes.items()):
            progress("Binding", done, len(self._volumes))
            self._bind(folder, name, volume)
        progress("Binding", len(self._volumes), len(self._volumes))

    def _made(self, numbers: list[int], folder: OutputFolder) -> Iterator[Made]:
        count = processes_for(len(numbers), len(self._record.problems), self._engine)
        missing = set(numbers)
        # The table is the last job, and stays with us.
        own, *shares = (numbers[::-1][first::count][::-1] for first in range(count))
        helped = missing - set(own)
        with Helpers(self._sheet, folder.root, self._engine, shares) as helpers:

            def everything() -> Iterator[Made]:
                for made in self.maker.made(own, folder):
                    yield made
                    yield from helpers.delivered()
                yield from helpers.delivered(wait=True)

            for made in everything():
                if made.number not in helped or self._has_assets(made.source):
                    missing.remove(made.number)
                    yield made
        yield from self.maker.made(sorted(missing), folder)

    def _has_assets(self, source: bytes) -> bool:
        """Tell whether we have the pictures that a helper's source needs, as for a Greek name."""
        return all(name.decode() in self.maker.latex.assets for name in _ASSET.findall(source))

    def _inputs_of(self, job: Job) -> str:
        """Fingerprint all that a source is made from. It is empty if that cannot be known."""
        students = [job.student] if job.student else self._record.students
        return self._inputs and digest(self._inputs, job.kind, *(one.model_dump_json() for one in students))

    def _is_current(self, folder: OutputFolder, number: int) -> bool:
        """Tell whether the folder has a job's source and PDF as they would be made now."""
        job = self.maker.jobs[number]
        if not (self._inputs and (path := folder.current(job.source_name, self._inputs_of(job)))):
            return False
        source = path.read_bytes().replace(b"\r\n", b"\n")
        if not all((path.parent / name.decode()).exists() for name in _ASSET.findall(source)):
            return False
        self._fingerprints[number] = self.maker.fingerprint(job, source)
        if self._engine == "none":
            return not self._is_outdated(folder, job.name, self._fingerprints[number])
        return self._find(folder, number)

    def _find(self, folder: OutputFolder, number: int) -> bool:
        path = folder.current(self.maker.jobs[number].name, f"{self._fingerprints[number]} {self._engine}")
        if path:
            self._contents[number] = path
        return path is not None

    def _store(self, folder: OutputFolder, made: Made) -> None:
        number, job = made.number, self.maker.jobs[made.number]
        for name in dict.fromkeys(map(bytes.decode, _ASSET.findall(made.source))):
            if name in self.maker.latex.assets and name not in self._assets_written:
                self._assets_written.add(name)
                folder.write(f"{SOURCES}/{name}", self.maker.latex.assets[name])
        folder.write(job.source_name, made.source, self._inputs_of(job))
        fingerprint = self._fingerprints[number] = self.maker.fingerprint(job, made.source)
        if self._engine == "none":
            self._remove_if_outdated(folder, job.name, fingerprint)
            return
        if made.pdf:
            folder.write(job.name, made.pdf, f"{fingerprint} {self._engine}")
            self.typeset += 1
        if not self._find(folder, number):
            self._contents[number] = made.pdf

    def _bind(self, folder: OutputFolder, name: str, volume: Volume) -> None:
        kind, jobs = volume.kind, enumerate(self.maker.jobs)
        parts = [
            number for number, job in jobs if job.kind == kind and job.student and volume.has(job.student)
        ]
        fingerprint = digest(*(self._fingerprints[number] for number in parts))
        if self._engine == "none":
            self._remove_if_outdated(folder, name, fingerprint)
        elif not folder.current(name, f"{fingerprint} {self._engine}"):
            apart = kind == "sheet" or not self._homework.has_short_keys
            data = bind((self._contents[number] for number in parts), self._record.title, apart)
            folder.write(name, data, f"{fingerprint} {self._engine}")

    def _is_outdated(self, folder: OutputFolder, name: str, fingerprint: str) -> bool:
        """Tell whether the folder has a PDF of this name that no engine would make now."""
        made_from = folder.found(name)[1] if folder.has_written(name) else None
        return made_from is not None and made_from.partition(" ")[0] != fingerprint

    def _remove_if_outdated(self, folder: OutputFolder, name: str, fingerprint: str) -> None:
        if self._is_outdated(folder, name, fingerprint):
            self.removed += folder.remove(name)

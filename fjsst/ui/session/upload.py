"""The visitor's last upload: its files, their answers to its questions, and the outcome."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from fjsst.io import File, Reading, load
from fjsst.io.contents import is_mapping
from fjsst.io.mapping import FileMapping, Question
from fjsst.io.reading import Columns, TableError
from fjsst.io.tables.roles import DETAILS, MAIN_TABLES
from fjsst.model import FjsstError, Instance

_MOST_ROUNDS = 5  # of questions that a preview answers by itself


@dataclass(frozen=True)
class Upload:
    """Files to read, perhaps beside the instance in view, with the mapping chosen so far."""

    sources: tuple[File | Instance, ...]
    setups: File | None = None
    choices: FileMapping = field(default_factory=FileMapping)

    @property
    def files(self) -> list[File]:
        return [file for file in (*self.sources, self.setups) if isinstance(file, File)]

    @cached_property
    def outcome(self) -> Reading | FjsstError:
        try:
            return load(self.sources, self.setups, mapping=self.choices.to_dict())
        except FjsstError as error:
            return error.with_traceback(None)  # which would keep every row alive

    @property
    def reading(self) -> Reading | None:
        return self.outcome if isinstance(self.outcome, Reading) else None

    @property
    def tables(self) -> tuple[Columns, ...]:
        return self.outcome.columns if isinstance(self.outcome, Reading | TableError) else ()

    @property
    def questions(self) -> tuple[Question, ...]:
        return self.outcome.questions if isinstance(self.outcome, TableError) else ()

    def choosing(self, change: FileMapping) -> "Upload":
        return Upload(self.sources, self.setups, self.choices | change)

    def preview(self) -> Reading | FjsstError:
        """The outcome if each open question got its first answer."""
        upload = self
        for _ in range(_MOST_ROUNDS):
            for question in upload.questions:
                upload = upload.choosing(question.answers[0].change)
        return upload.outcome

    def with_files(self, files: Sequence[File]) -> "Upload | None":
        """This upload and further files of the same shop. None where they are another shop."""
        names = {file.name for file in files}
        kept = [own for own in self.sources if not (isinstance(own, File) and own.name in names)]
        if all(map(is_mapping, files)):
            return Upload((*kept, *files), self.setups)
        if not any(isinstance(own, File) and not is_mapping(own) for own in kept):
            return None
        joined = Upload((*kept, *files), self.setups, self.choices)
        main = [table for table in joined.tables if table.table in MAIN_TABLES]
        if len(main) != (not self.reading or any(t.table in MAIN_TABLES for t in self.tables)):
            return None
        in_hand = {table.name for table in self.tables}
        unused = {table.name for table in self.tables if not table.table}
        if any(not table.table and table.name not in unused for table in joined.tables):
            return None
        if main and main[0].name not in in_hand:  # orders may well come before their routings
            details = any(t.table == DETAILS and t.name in in_hand for t in joined.tables)
            return None if self.reading or details else joined
        return joined if joined.tables else None

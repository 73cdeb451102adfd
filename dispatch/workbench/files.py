"""The workbench's view of the disk: the line's folder and what is shipped, and nothing else."""

import hashlib
import threading
from pathlib import Path

from dispatch.formats.cells.limits import RULE_FILE_BYTES
from dispatch.formats.cells.text import read_bytes
from dispatch.formats.line_folder import LineFolder, load_line, shipped_lines
from dispatch.formats.output import write_file
from dispatch.formats.policy_file import find_policy, read_source, search_policy, shipped_policies
from dispatch.language.syntax import Source
from dispatch.model.errors import InputError, Problem, suggest
from dispatch.model.line import Line
from dispatch.model.timetable import Timetable

NEW_POLICY = """# This line has no policy yet. Write one here, and the graph follows as you type. For instance:
#
# rule freight_waits "Freight gives way to passenger trains":
#     hold freight
#     when some other in approaching has other is passenger and other.needs_line_at < train.clears_line_at

use "fcfs"
"""


class Files:
    """`path` is the rule file being edited. A shipped line is never written to."""

    def __init__(self, line: LineFolder, rules: str | None) -> None:
        self.line, self.folder = line, line.folder.resolve()
        self.can_save = self.folder not in (path.resolve() for path in shipped_lines().values())
        self._template = find_policy(rules) if rules else None
        inside = self._template is not None and self._is_inside(self._template)
        self.path = self._template.resolve() if self._template and inside else self.folder / "policy.rules"
        self._saving = threading.Lock()
        if not self._is_inside(self.path):
            raise InputError(
                Problem("this leads outside the line's folder, which the workbench never leaves", str(self.path))
            )
        if (
            self._template
            and not inside
            and self._template.resolve() not in map(Path.resolve, shipped_policies().values())
        ):
            raise InputError(
                Problem("the workbench reads only the line's folder", str(rules), help=f"copy it into {line.folder}")
            )

    def _is_inside(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.folder)

    def _may_use(self, path: Path) -> bool:
        return path.suffix == ".rules" and self._is_inside(path)

    def opening(self) -> tuple[str, str]:
        """The text to begin with, and the version of the file that it was read from. Blank if it is from elsewhere."""
        if self._template and not self._is_inside(self._template):
            return read_source(self._template).text, ""
        version = self.version()
        return read_source(self.path, self.line.line.names).text if version else NEW_POLICY, version

    def version(self) -> str:
        return hashlib.sha256(read_bytes(self.path, RULE_FILE_BYTES)).hexdigest() if self.path.exists() else ""

    def source(self, text: str) -> Source:
        return Source(self.path.name, text, str(self.path))

    def save(self, text: str, version: str) -> tuple[bool, str]:
        """Whether it was saved, which it is not if the file is no longer at `version`; and the file's version now."""
        if not self.can_save or not self._is_inside(self.path):
            raise InputError(
                Problem(
                    "a shipped line cannot be changed", help=f"copy it: dispatch new FOLDER --from {self.folder.name}"
                )
            )
        with self._saving:
            if saved := self.version() == version:
                write_file(self.path, text)
                self._template = None
            return saved, self.version()

    def resolve(self, name: str, user: Source) -> Source:
        if path := search_policy(name, Path(user.identity).parent, user.identity, self._may_use):
            return read_source(path)
        raise InputError(
            Problem(
                f'there is no shipped policy "{name}", nor such a file in the line\'s folder',
                help=suggest(name, shipped_policies()),
            )
        )

    def line_of_example(self, name: str | None) -> tuple[Line, Timetable]:
        if name is not None and name not in shipped_lines():
            raise InputError(
                Problem("in the workbench an example runs on this line or a shipped one", help='leave out "on"')
            )
        found = self.line if name is None else load_line(shipped_lines()[name])
        return found.line, found.timetable

"""A course is a folder. This knows where things are in it."""

import secrets
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from zoneinfo import ZoneInfo

from filelock import FileLock

from autograde.api import Question, load_question
from autograde.course.settings import CourseSettings, read_settings
from autograde.errors import AutogradeError, UnitError
from autograde.exchange.writing import write_file
from autograde.questions.givens import parse_value
from autograde.units import parse_unit


@dataclass(frozen=True)
class Course:
    root: Path
    settings: CourseSettings

    @classmethod
    def open(cls, root: Path) -> "Course":
        if not (root / "course.toml").is_file():
            raise AutogradeError(
                f"{root.resolve()} has no course.toml. Go to a course's folder, name it with -C, "
                "or start one with `autograde init DIR`."
            )
        return cls(root, read_settings(root / "course.toml", CourseSettings))

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.settings.timezone)

    @property
    def question_folder(self) -> Path:
        return self.root / "questions"

    @cached_property
    def gravity(self) -> str:
        try:
            g = parse_value(self.settings.g, "m/s^2")
            if parse_unit(g.unit or "").measures_same_as(parse_unit("m/s^2")) and float(g.si) > 0:
                return f"{g.text} {g.unit}"
        except UnitError:
            pass
        raise AutogradeError(f'{self.root / "course.toml"}: write g like "9.81 m/s^2".')

    @cached_property
    def private(self) -> Path:
        """Holds the secret and the records, and keeps itself out of git."""
        folder = self.root / ".autograde"
        folder.mkdir(mode=0o700, exist_ok=True)
        if not (folder / ".gitignore").exists():
            (folder / ".gitignore").write_text("*\n")
        return folder

    @cached_property
    def secret(self) -> str:
        path = self.private / "secret"
        with self.lock("secret"):
            if not path.exists():
                write_file(path, secrets.token_hex(32).encode())
        return path.read_text().strip()

    def lock(self, name: str) -> FileLock:
        """Makes commands take turns. The system lets it go if its holder is killed."""
        return FileLock(self.private / f"{name}.lock")

    def question(self, reference: str) -> Question:
        return load_question(reference, [self.question_folder])

    def assignment_names(self) -> list[str]:
        return sorted(path.stem for path in (self.root / "assignments").glob("*.toml"))

"""Tell whose a file is from its path: the bulk downloads of Canvas, Moodle and Blackboard, or a plain folder."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from dsplab.grading.files import Parts

_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_")
_BLACKBOARD = re.compile(r"(?P<prefix>.+?)_attempt_(?P<time>\d{4}(-\d\d){5})(?P<rest>_.*|\.txt)")
_CANVAS = re.compile(
    r"(?P<name>[^_A-Z ]*)(?P<late>_LATE|_late)?_(?P<id>\d+)_((?P<file>\d+)_.+|(text|link)\.html)"
)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<id>[^_]+)_((?P<file>\d+)_)?.+")
_RECEIPT = re.compile(r"[^:\n]+: .*\((?P<user>[^()]+)\)\s*$", re.MULTILINE)


@dataclass(frozen=True, order=True)
class Student:
    name: str
    system: str = ""  # "canvas", "moodle", "blackboard", or empty for a plain folder
    id: str = ""

    @property
    def key(self) -> str:
        """Stays the same from run to run. Moodle numbers its participants afresh for each assignment."""
        if self.system in ("canvas", "blackboard"):
            return f"{self.system}:{self.id}"
        return ":".join(filter(None, (self.system or "name", self.name, self.id)))


@dataclass(frozen=True)
class Origin:
    student: Student
    attempt: int = 0  # larger is later
    late: bool = False


def receipt_user(parts: Parts, content: str) -> tuple[str, str] | None:
    """Blackboard adds a text file to each attempt, whose first line ends with the user name in brackets."""
    name, line = _BLACKBOARD.fullmatch(parts[-1]), _RECEIPT.match(content)
    if name and name["rest"] == ".txt" and line and name["prefix"].endswith(f"_{line['user']}"):
        return name["prefix"], line["user"]
    return None


def origins(
    paths: Sequence[Parts], users: Mapping[str, str], lab_words: Collection[str], zipped: bool
) -> list[Origin]:
    """The origin of each path found under one argument. `users` come from `receipt_user`."""
    prefixes = {
        match["prefix"] for parts in paths for part in parts if (match := _BLACKBOARD.fullmatch(part))
    }
    users = {**_blackboard_users(prefixes), **users}
    known = [next(filter(None, (_from_lms(part, users) for part in parts)), None) for parts in paths]
    wrappers = _wrappers(
        [parts for parts, origin in zip(paths, known, strict=True) if not origin], lab_words, zipped
    )
    return [
        origin or Origin(Student(_plain_name(parts[wrappers:])))
        for parts, origin in zip(paths, known, strict=True)
    ]


def _blackboard_users(prefixes: Collection[str]) -> dict[str, str]:
    """Split "<assignment>_<user>", though both may hold underscores: the assignment is the part all share."""
    cut = os.path.commonprefix(list(prefixes)).rfind("_") + 1
    return {prefix: prefix[cut:] if cut else prefix.rpartition("_")[2] for prefix in prefixes}


def _from_lms(part: str, users: Mapping[str, str]) -> Origin | None:
    if match := _BLACKBOARD.fullmatch(part):
        user = users[match["prefix"]]
        return Origin(Student(user, "blackboard", user), int(match["time"].replace("-", "")))
    if match := _CANVAS_ANONYMOUS.fullmatch(part) or _CANVAS.fullmatch(part):
        name = match.groupdict().get("name") or f"anon_{match['id']}"
        return Origin(Student(name, "canvas", match["id"]), int(match["file"] or 0), bool(match["late"]))
    if match := _MOODLE.match(part):
        name = f"Participant {match['id']}" if match["name"] == "Participant" else match["name"]
        return Origin(Student(name, "moodle", match["id"]))
    return None


def _wrappers(paths: Sequence[Parts], lab_words: Collection[str], zipped: bool) -> int:
    """How many leading names are only packaging, as when a folder of submissions is zipped whole."""
    depth = 0
    while (
        paths
        and all(len(parts) > depth + 1 for parts in paths)
        and len({parts[depth] for parts in paths}) == 1
    ):
        zipped = zipped or paths[0][depth].lower().endswith(".zip")
        inside = {parts[depth + 1] for parts in paths}
        named_after_labs = any(re.sub(r"^\d+_", "", _plain_name((name,))) in lab_words for name in inside)
        people = {_plain_name(parts[depth + 1 :]) for parts in paths}
        only_packaging = len(inside) == 1 and all(len(parts) > depth + 3 for parts in paths)
        if not zipped or named_after_labs or (len(people) == 1 and not only_packaging):
            break
        depth += 1
    return depth


def _plain_name(parts: Parts) -> str:
    if len(parts) > 1:
        return re.sub(r"(?i)\.zip$", "", parts[0])
    return PurePosixPath(re.sub(r"(?i)\.ipynb\.\w+$", ".ipynb", parts[0])).stem

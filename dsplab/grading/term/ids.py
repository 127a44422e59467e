"""Flag the ids with which problem sets were done: missing, changing, shared, or not the student's own."""

from collections import defaultdict
from collections.abc import Sequence

from dsplab.grading.term.marks import Row


def flag(rows: Sequence[Row]) -> None:
    by_lab = defaultdict(list)
    for row in rows:
        if row.ids is not None:
            by_lab[row.lab].append((row, row.ids))
    for sets in by_lab.values():
        users = defaultdict(list)
        for row, ids in sets:
            for each in ids:
                users[each].append(row)
        # Only the class shows whether it was told to use an id that the LMS knows too.
        known = {row.record for row, ids in sets if any(map(row.person.answers_to, ids))}
        uses_own_ids = len(known) > len({row.record for row, ids in sets if ids}) / 2
        for row, ids in sets:
            if not ids:
                row.notes.append("the student id is missing, so no problem could be marked")
            elif len(ids) > 1:
                row.notes.append(f"the notebook uses several student ids: {', '.join(map(repr, ids))}")
            elif uses_own_ids and row.record not in known:
                row.notes.append(
                    f"the student id {ids[0]!r} is not a name or login of this student, as most are"
                )
            for each in ids:
                if others := [other.name for other in users[each] if other.record is not row.record]:
                    more = f" and {len(others) - 3} more" * (len(others) > 3)
                    row.notes.append(f"the student id {each!r} is shared with {', '.join(others[:3])}{more}")

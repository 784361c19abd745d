"""The question labels and their hierarchy (Pizzato 2009, figure 5.2, with noun-phrase labels)."""

PREPOSITIONS = tuple(
    """To About Above After Against Around As At Before Behind Below Beneath Between Beyond By For
    From Into In Like Of On OutOf Over Under With""".split()
)

# Stored annotations number the labels by this order, so new ones go at the end.
PARENTS: dict[str, str | None] = {
    **dict.fromkeys(("Subj", "Obj", "Adv", "Do", "What", "Which", "Whose")),
    "Who": "Subj",
    "Whom": "Obj",
    **dict.fromkeys(("How", "Why", "Where", "When"), "Adv"),
    **dict.fromkeys(("HowFar", "HowLong", "HowMuch", "HowOld", "HowMany"), "How"),
    **dict.fromkeys(("FromWhere", "ToWhere"), "Where"),
    **dict.fromkeys((f"{preposition}What" for preposition in PREPOSITIONS), "What"),
    "ToWhom": "ToWhat",
}
LABELS = tuple(PARENTS)


def lineage(label: str) -> list[str]:
    """The label, then its ancestors."""
    parent = PARENTS[label]
    return [label, *lineage(parent)] if parent else [label]


def _family(label: str) -> str:
    line = lineage(label)
    if line[-1] == "What":
        return "Obj" if label == "What" else "Prep"
    return line[-2] if line[-1] == "Adv" and len(line) > 1 else line[-1]


# The level at which labels match: a question's Who finds a Subj, and its Where a ToWhere.
FAMILIES = {label: _family(label) for label in LABELS}


def specific(label: str, is_person: bool) -> str:
    """Rules give a role; whether a person fills it picks the question word."""
    if is_person:
        return {"Subj": "Who", "Obj": "Whom", "ToWhat": "ToWhom"}.get(label, label)
    return "What" if label == "Obj" else label

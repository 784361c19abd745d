"""Where a name begins and ends in a parse."""

from shared.language.qplm.annotation import ENTITIES, Annotation


def name_at(parse: Annotation, at: int) -> tuple[int, int]:
    """The first and last token of the name that ends at a token, or goes on with "of"."""
    first = last = at
    while first and _is_in_name(parse, first - 1) and first <= parse.heads[first - 1] <= at:
        first -= 1
    if ENTITIES[parse.entity_marks[at] // 2] == "PERSON":
        # Not the "Canadian Prime Minister" before it.
        first = max([first, *(i for i in range(first, at + 1) if parse.entity_marks[i] & 1)])
    while first < at and not parse.tags[first].startswith("NNP"):
        first += 1
    for link in parse.dependents(at, "prep")[:1]:
        for owner in parse.dependents(link, "pobj") if parse.word(link) == "of" else ():
            if link == at + 1 and all(t == "NNP" for t in parse.tags[link + 1 : owner + 1]):
                last = max(owner, at)
    return first, last


def _is_in_name(parse: Annotation, at: int) -> bool:
    is_part = parse.dependencies[at] in ("compound", "nmod", "punct", "amod")
    return is_part and (parse.tags[at] in ("NNP", "NNPS", "HYPH"))

"""Whether a sentence stands behind a clause that it reports or supposes."""

from typing import Literal

from shared.language.qplm.annotation import Annotation
from shared.language.terms import stem

_DISPUTING = frozenset(map(stem, "deny denial dispute doubt refute disprove pretend".split()))
_PROVING = frozenset(map(stem, "evidence proof sign indication record prove".split()))
_FALSE = frozenset("false untrue wrong unfounded baseless incorrect".split())
_TRUE = frozenset("true correct".split())
_REPORTS = frozenset(
    map(stem, "report rumour rumor claim allegation story suggestion belief".split())
)
_CLEARING = frozenset(map(stem, "acquit clear exonerate innocent".split()))
_ACCUSING = frozenset(map(stem, "accuse convict suspect".split()))
_ALLEGING = frozenset(map(stem, "accuse allege suspect".split()))
_WRONGLY = frozenset("falsely wrongly wrongfully mistakenly".split())
_SAYING = _REPORTS | frozenset(map(stem, "say said allege believe state think thought".split()))


def stance_on(parse: Annotation, verb: int) -> Literal["denied", "unreal"] | None:
    """None if it does. A person's denial leaves the matter open, and the writer's settles it."""
    head, marks = parse.heads[verb], _words(parse, verb, "mark")
    if "if" in marks and "had" in _words(parse, verb, "aux"):
        return "unreal" if {"would", "could", "might"} & _words(parse, head, "aux") else None
    if parse.dependencies[verb] == "pcomp":
        if parse.word(head) != "of":
            return None
        if _clears(parse, above := parse.heads[head]):
            return "denied"
        return "unreal" if parse.terms[above] in _ALLEGING else None
    if head == verb or not (parse.dependencies[verb] == "ccomp" or "that" in marks):
        return None
    term = parse.terms[head]
    if term in _DISPUTING:
        # "Never denied that" and "no doubt that" grant it.
        is_granted = _is_negated(parse, head) or _words(parse, head, "amod") & {"little"}
        return None if is_granted else "unreal"
    if term in _PROVING and _is_negated(parse, head):
        return "unreal"
    if term in _SAYING and _WRONGLY & _words(parse, head, "advmod"):
        return "denied"
    if term in _ALLEGING:
        return "unreal"
    if term in _REPORTS and parse.dependencies[head] == "nsubj":
        return "denied" if _calls_it_false(parse, parse.heads[head]) else None
    is_empty_subject = "that" in marks and _words(parse, head, "nsubj") == {"it"}
    return "denied" if is_empty_subject and _calls_it_false(parse, head) else None


def _clears(parse: Annotation, at: int) -> bool:
    """As "acquitted of" and "wrongly accused of" do."""
    is_unjust = parse.terms[at] in _ACCUSING and bool(_WRONGLY & _words(parse, at, "advmod"))
    return (parse.terms[at] in _CLEARING or is_unjust) and not _is_negated(parse, at)


def _calls_it_false(parse: Annotation, verb: int) -> bool:
    called = _words(parse, verb, "acomp", "oprd")
    return bool(called & (_TRUE if _is_negated(parse, verb) else _FALSE))


def _is_negated(parse: Annotation, at: int) -> bool:
    """By "not", or by the "no" of "no doubt" and "no one doubts"."""
    phrases = (at, *parse.dependents(at, "nsubj"))
    said = {word for i in phrases for word in _words(parse, i, "det", "nsubj")}
    return bool(parse.dependents(at, "neg") or said & {"no", "nobody", "few"})


def _words(parse: Annotation, at: int, *dependencies: str) -> set[str]:
    return {parse.word(i).lower() for i in parse.dependents(at, *dependencies)}

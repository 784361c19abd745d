"""Whether a sentence says that a verb's event happened, that it did not, or leaves it open."""

from typing import Literal

from shared.language.qplm.annotation import Annotation
from shared.language.qplm.stance import stance_on
from shared.language.qplm.verbs import DENYING, INTENDING

# "Unreal" is what was planned or tried, will or may be, or would have been. "Qualified" is denied
# only in part, as in "not until 1991" or "not if it rains".
Factuality = Literal["stated", "denied", "unreal", "qualified"]

_SUBJECTS = ("nsubj", "nsubjpass")
_NO = frozenset({"no", "neither"})
_NOBODY = frozenset({"nobody", "none", "nothing", "neither"})
_LIMITS = frozenset("until till unless before except than if only anymore longer always".split())
# So many tokens to either side of "could" tell whether it speaks of the past.
_NEAR = 25
_OPEN_A_PHRASE = ("IN", "TO")
_NOT_A_DENIAL = frozenset("only just merely simply least".split())


def factuality(parse: Annotation, verb: int) -> Factuality:
    governor = governor_of(parse, verb)
    is_denied = _is_negated(parse, verb)
    if stance := stance_on(parse, verb):
        # "If he had not signed" says that he did, and "denied that he had not signed" may.
        return "qualified" if is_denied else stance
    if governor is not None:
        term, is_off = parse.terms[governor], factuality(parse, governor) == "denied"
        if term in DENYING or parse.word(governor).lower() in ("without", "of"):
            # "Never failed to sign" says that it was signed.
            is_denied = is_denied == is_off
        elif is_off:
            is_denied = not is_denied
        elif term in INTENDING and not is_denied:
            return "unreal"
    if is_denied:
        limited = [verb] if governor is None else [verb, governor]
        return "qualified" if any(_is_limited(parse, at) for at in limited) else "denied"
    return "unreal" if _is_supposed(parse, verb) else "stated"


def _is_supposed(parse: Annotation, verb: int) -> bool:
    """By its helpers. "May have signed" and "could sign" in a tale of the past are not."""
    helpers = [parse.word(i).lower() for i in parse.dependents(verb, "aux", "auxpass")]
    others = {parse.word(i).lower() for i in parse.dependents(verb, "advmod", "mark")}
    first, above = "".join(helpers[:1]), parse.word(parse.heads[verb]).lower()
    if not others.isdisjoint(("almost", "nearly", "unless", "whether")):
        return True
    if "have" in helpers:
        # "Was to have signed", and not "is said to have signed".
        return first in ("would", "should") or (first == "to" and above in ("was", "were"))
    if first == "to":
        return above in ("is", "are", "set") or parse.word(verb - 2) == "yet"
    if first == "could":
        near = range(max(verb - _NEAR, 0), min(verb + _NEAR, len(parse.tags)))
        return not any(parse.tags[i] == "VBD" and parse.word(i) != "said" for i in near)
    return first in ("will", "'ll", "may", "might", "should")


def governor_of(parse: Annotation, verb: int) -> int | None:
    """The word whose complement the verb is: "refused" in "refused to sign and seal it"."""
    head, dependency = parse.heads[verb], parse.dependencies[verb]
    if dependency == "conj" and _shares_helpers(parse, verb):
        return governor_of(parse, head)
    if dependency == "pcomp":
        link = parse.word(head).lower()
        if link == "without" or (link == "of" and parse.word(head - 1).lower() == "instead"):
            return head
        return parse.heads[head] if link == "from" else None
    is_infinitive = any(parse.tags[i] == "TO" for i in parse.dependents(verb, "aux"))
    is_complement = dependency == "xcomp" or (dependency in ("acl", "relcl") and is_infinitive)
    # In "sales declined, to be replaced by rents" the infinitive is what came of it.
    is_result = is_infinitive and parse.word(parse.phrase(verb, head)[0] - 1) == ","
    return head if is_complement and head != verb and not is_result else None


def _is_negated(parse: Annotation, at: int) -> bool:
    for i in parse.children[at]:
        dependency, word = parse.dependencies[i], parse.word(i).lower()
        if dependency == "neg" or (dependency in ("det", "preconj") and word in _NO):
            following = parse.word(i + 1).lower() if i + 1 < len(parse.starts) else ""
            # After its verb, "not" belongs to a phrase: "hired not Ana but Bo".
            is_own = i < at or parse.word(at).lower() in ("is", "are", "was", "were", "has", "had")
            if is_own and following not in _NOT_A_DENIAL:
                return True
        elif dependency in (*_SUBJECTS, "dobj") and _is_nobody(parse, i):
            return True
    if any(i and parse.word(i - 1).lower() == "nor" for i in parse.dependents(at, "aux")):
        return True
    head, dependency = parse.heads[at], parse.dependencies[at]
    if dependency == "conj" and _shares_helpers(parse, at):
        links = {parse.word(i).lower() for i in parse.dependents(head, "cc")}
        return bool(links & {"or", "nor"}) and _is_negated(parse, head)
    # "Never had a chance to sign", "was not able to sign".
    return dependency in ("dobj", "attr", "acomp") and _has_not(parse, head)


def _has_not(parse: Annotation, verb: int) -> bool:
    found = parse.dependents(verb, "neg")
    return any(parse.word(min(i + 1, len(parse.starts) - 1)) not in _NOT_A_DENIAL for i in found)


def _is_nobody(parse: Annotation, noun: int) -> bool:
    marks = (parse.word(i).lower() for i in parse.dependents(noun, "det", "preconj"))
    is_compared = parse.word(max(noun - 1, 0)) in ("fewer", "less", "more")
    is_other = parse.word(min(noun + 1, len(parse.starts) - 1)) in ("other", "but")
    is_none = parse.word(noun).lower() in _NOBODY or not _NO.isdisjoint(marks)
    return is_none and not (is_compared or is_other)


def _shares_helpers(parse: Annotation, verb: int) -> bool:
    """In "did not sign or seal" it does, and in "did not sign but sealed" it does not."""
    is_alike = parse.tags[verb] == parse.tags[parse.heads[verb]]
    return is_alike and not parse.dependents(verb, *_SUBJECTS, "aux", "auxpass", "neg")


def _is_limited(parse: Annotation, verb: int) -> bool:
    near = [i for i in parse.children[verb] if parse.dependencies[i] != "conj"]
    near += [mark for i in near for mark in parse.dependents(i, "mark", "prep")]
    last = parse.phrase(verb, avoiding=-1)[1]
    after = range(max(verb - 1, 0), min(last + 2, len(parse.starts) - 1))
    # "Depends not on luck, but on skill" denies only the luck.
    has_other = any(
        i > verb and parse.word(i) == "but" and parse.tags[i + 1] in _OPEN_A_PHRASE for i in after
    )
    has_end = any(parse.word(i) in ("until", "till", "than", "except", "again") for i in after)
    return has_other or has_end or any(parse.word(i).lower() in _LIMITS for i in near)

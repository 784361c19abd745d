"""Answering "Who was X?" and "What is X?" with quotes, in reading order."""

import re
from collections.abc import Sequence
from functools import partial

from services.answer_assembly.definitions.biographies import compose_life
from services.answer_assembly.definitions.clause_scoring import ClauseScorer
from shared.contracts.excerpts import Clause, GlossaryEntry, Passage
from shared.contracts.findings import Analysis, Cascade, Sources
from shared.contracts.result import Answer
from shared.language.people.names import essential, name_of
from shared.language.terms import content_terms, fold, words
from shared.plans.kinds import PLANS, Plan, plan_of

# These are not fitted: they say what kind of source a quote has.
DEFINING = 0.9
GLOSSARY = 0.8
MENTIONING = 0.5
MAX_EXTRA_SUBJECT_WORDS = 1
# A sentence of the collection supports a quote from the web if it holds this much of it.
SUPPORT_SHARE = 0.6
# With less than this share of new terms, a sentence repeats those before it.
MIN_NEW_SHARE = 0.4

_ASIDE = re.compile(r"\s*(?:\([^()]*\)|\[[^\[\]]*\])|[*_]")
_DEFINES = re.compile(
    r"(?P<subject>[^,;:]{1,80}?)(?:,[^,;:]{1,60},)? "
    r"(?:(?:is|was|are|were) (?:an?|the|one of|any)|are (?!\w+ed\b)\w+|refers to|means) "
    r"|(?P<term>[^,;:]{1,80}?)(?:, an? |: )"
)
# A kind's own name only narrows a search. A singular also matches its other forms.
_CUE_WORDS = [w for plan in PLANS.values() for w in " ".join(plan.cues).split() if w != plan.kind]
_CUE = re.compile(rf"\b(?:{'|'.join(word.removesuffix('s') for word in _CUE_WORDS)})")


def define(
    analysis: Analysis, sources: Sources, cascade: Cascade, scorer: ClauseScorer, room: int
) -> list[Answer]:
    """Empty if nothing says who or what the target is. `room` is in characters."""
    local = cascade.fallback.sources
    quote = partial(_quote, asked=analysis.terms, local=local.clauses or local.statements)
    if sources.clauses:
        life = compose_life(sources.clauses, scorer, room)
        return _within([quote(clause, DEFINING) for clause in life], room)
    target = set(content_terms(analysis.target))
    naming = [s for s in sources.statements if _has_whole_name(analysis, s.wording)]
    openers = [
        s for s in naming if _defines(s.wording, target) and not _is_a_value(analysis, s.wording)
    ]
    if cascade.step == "web_cue_words":
        openers += [s for s in naming if _CUE.search(s.wording)]
    if not openers:
        return []
    others = _following(openers[0], sources.statements, target, plan_of(analysis))
    return _within([quote(openers[0], DEFINING), *(quote(s, MENTIONING) for s in others)], room)


def from_glossary(entries: list[GlossaryEntry], room: int) -> list[Answer]:
    senses = (entry.only(span) for entry in entries for span in entry.sentences)
    return _within([_quote(sense, GLOSSARY, [], []) for sense in senses], room)


def _defines(sentence: str, target: set[str]) -> bool:
    match = _DEFINES.match(fold(_ASIDE.sub("", " ".join(sentence.split()))))
    subject = content_terms(match["subject"] or match["term"]) if match else []
    extra = MAX_EXTRA_SUBJECT_WORDS if len(target) > 1 else 0
    return (
        target <= set(subject)
        and len(subject) <= len(target) + extra
        and bool(target)
        and subject[-1] in target
    )


def _is_a_value(analysis: Analysis, sentence: str) -> bool:
    """For "What is the deposit?", "Deposit: £150" is a fact and not a definition."""
    return asks_for_the(analysis) and ":" in sentence[: len(analysis.target) + 20]


def asks_for_the(analysis: Analysis) -> bool:
    """Such a question may be about one particular thing, whatever a dictionary says of the word."""
    return bool(
        re.search(rf"\b(?:is|was|are|were) the {re.escape(analysis.target)}$", analysis.text)
    )


def _has_whole_name(analysis: Analysis, sentence: str) -> bool:
    """By their stems alone, "Ada Burns" would pass for "Ada Burn"."""
    asked = essential(name_of(analysis.target))
    return not plan_of(analysis).is_about_a_person or set(asked) <= set(words(sentence))


def _following(
    opener: Passage, sentences: list[Passage], target: set[str], plan: Plan
) -> list[Passage]:
    """The opener's own document in order, then the others, without repeats.

    For a person, another document must share something with the first, or it may be a namesake's.
    """
    own = sorted(
        (s for s in sentences if s.document_id == opener.document_id),
        key=lambda s: (s.start, s.sentences),
    )
    known = {term for snippet in own for term in content_terms(snippet.wording)} - target
    known -= set(content_terms(" ".join(plan.cues)))
    kept, said = [], set(content_terms(opener.wording)) | target
    for snippet in own + [s for s in sentences if s.document_id != opener.document_id]:
        terms = set(content_terms(snippet.wording)) - target
        is_linked = snippet in own or not plan.is_about_a_person or len(terms & known) >= 2
        is_statement = len(snippet.wording.split()) > 2 and not snippet.wording.startswith("#")
        if is_linked and is_statement and len(terms - said) >= max(1, MIN_NEW_SHARE * len(terms)):
            kept.append(snippet)
            said |= terms
    return kept


def _quote(
    snippet: Passage | Clause,
    confidence: float,
    asked: list[str],
    local: Sequence[Passage | Clause],
) -> Answer:
    """The first of the `local` sentences that says the same is cited too."""
    terms = set(content_terms(snippet.wording)) - set(asked)
    enough = max(1, SUPPORT_SHARE * len(terms))
    supporting = [s for s in local if len(terms.intersection(content_terms(s.wording))) >= enough]
    cited: list[Passage | Clause] = [snippet, *snippet.duplicates, *supporting[:1]]
    evidence = [source.citation() for source in cited]
    return Answer(text=snippet.wording, confidence=confidence, evidence=evidence, form="passage")


def _within(quotes: list[Answer], room: int) -> list[Answer]:
    """As many whole quotes as fit. If the first does not, its opening words."""
    if quotes and len(quotes[0].text) > room:
        first = quotes[0]
        text = first.text[: room + 1].rpartition(" ")[0] or first.text[:room]
        source = first.evidence[0].but(end=first.evidence[0].start + len(text))
        return [first.but(text=text, evidence=[source])]
    kept = []
    for quote in quotes:
        if len(quote.text) <= room:
            kept.append(quote)
            room -= len(quote.text)
    return kept

"""Answering "Who was X?" and "What is X?" with quotes, in reading order."""

import re

from services.answer_assembly.definitions.biographies import compose_life
from services.answer_assembly.definitions.clause_scoring import Worth
from shared.contracts.job import Job, Snippet
from shared.contracts.result import Answer, Evidence
from shared.language.people.names import essential, name_of
from shared.language.terms import content_terms, fold, words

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
_CUE = re.compile(r"\b(?:born|died|graduated|known|career|founded|headquarter|mission|member)")


def define(job: Job, worth: Worth, room: int) -> list[Answer]:
    """None if no snippet says who or what the target is."""
    if clauses := [snippet for snippet in job.passages if snippet.biography]:
        quotes = [_quote(job, clause, DEFINING) for clause in compose_life(clauses, worth, room)]
        return _within(quotes, room)
    target = set(content_terms(job.analysed.target))
    openers = [s for s in job.passages if _defines(_text(s), target) and _is_whole_name(job, s)]
    if job.step == "web_cue_words":
        openers += [s for s in job.passages if _CUE.search(_text(s)) and _is_whole_name(job, s)]
    if not openers:
        return []
    others = [_quote(job, snippet, MENTIONING) for snippet in _following(job, openers[0], target)]
    return _within([_quote(job, openers[0], DEFINING), *others], room)


def from_glossary(job: Job, room: int) -> list[Answer]:
    senses = (entry.only(span) for entry in job.glossary for span in entry.sentences)
    return _within([_quote(job, sense, GLOSSARY) for sense in senses], room)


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


def _is_whole_name(job: Job, snippet: Snippet) -> bool:
    """By their stems alone, "Ada Burns" would pass for "Ada Burn"."""
    asked = essential(name_of(job.analysed.target))
    return job.analysed.kind != "person" or set(asked) <= set(words(_text(snippet)))


def _following(job: Job, opener: Snippet, target: set[str]) -> list[Snippet]:
    """The opener's own document in order, then the others, without repeats.

    For a person, another document must share something with the first, or it may be a namesake's.
    """
    own = sorted(
        (s for s in job.passages if s.document_id == opener.document_id),
        key=lambda s: (s.start, s.sentences),
    )
    known = {term for snippet in own for term in content_terms(_text(snippet))} - target
    known -= set(content_terms("born died graduated known career"))
    kept, said = [], set(content_terms(_text(opener))) | target
    for snippet in own + [s for s in job.passages if s.document_id != opener.document_id]:
        terms = set(content_terms(_text(snippet))) - target
        is_linked = snippet in own or job.analysed.kind != "person" or len(terms & known) >= 2
        is_statement = len(_text(snippet).split()) > 2 and not _text(snippet).startswith("#")
        if is_linked and is_statement and len(terms - said) >= max(1, MIN_NEW_SHARE * len(terms)):
            kept.append(snippet)
            said |= terms
    return kept


def _quote(job: Job, snippet: Snippet, confidence: float) -> Answer:
    terms = set(content_terms(_text(snippet))) - set(job.analysed.terms)
    supporting = [
        local
        for local in job.fallback.snippets
        if len(terms.intersection(content_terms(_text(local))))
        >= max(1, SUPPORT_SHARE * len(terms))
    ]
    evidence = [_cite(source) for source in (snippet, *snippet.duplicates, *supporting[:1])]
    return Answer(text=_text(snippet), confidence=confidence, evidence=evidence)


def _cite(snippet: Snippet) -> Evidence:
    evidence = snippet.evidence(*snippet.sentences[0])
    # A biography's clause comes inside its whole sentence.
    return evidence.model_copy(update={"sentence": snippet.text}) if snippet.biography else evidence


def _text(snippet: Snippet) -> str:
    return snippet.sentence_texts()[0]


def _within(quotes: list[Answer], room: int) -> list[Answer]:
    """As many whole quotes as fit. If the first does not, its opening words."""
    if quotes and len(quotes[0].text) > room:
        first = quotes[0]
        text = first.text[: room + 1].rpartition(" ")[0] or first.text[:room]
        source = first.evidence[0].model_copy(update={"end": first.evidence[0].start + len(text)})
        return [Answer(text=text, confidence=first.confidence, evidence=[source])]
    kept = []
    for quote in quotes:
        if len(quote.text) <= room:
            kept.append(quote)
            room -= len(quote.text)
    return kept

"""Answering "What is X?" and "Who was X?" with sentences that say so, or from the glossary."""

import re

from shared.answers import Answer
from shared.job import Job, Snippet
from shared.text.terms import content_terms, fold

# These are not fitted: they order a defining sentence above a glossary entry above a mention.
DEFINING = 0.9
GLOSSARY = 0.8
MENTIONING = 0.5

_ASIDE = re.compile(r"\s*(?:\([^()]*\)|\[[^\[\]]*\])|[*_]")
_DEFINES = re.compile(
    r"(?P<subject>[^,;:]{1,80}?)(?:,[^,;:]{1,60},)? "
    r"(?:(?:is|was|are|were) (?:an?|the|one of|any)|are (?!\w+ed\b)\w+|refers to|means) "
    r"|(?P<term>[^,;:]{1,80}?)(?:, an? |: )"
)
MAX_EXTRA_SUBJECT_WORDS = 1


def define(job: Job, max_characters: int) -> list[Answer]:
    """Snippets in reading order; none if no source defines the target."""
    target = set(content_terms(job.analysed.target))
    sentences = job.passages
    if defining := next((s for s in sentences if _defines(s.sentence_texts()[0], target)), None):
        later = (
            s for s in sentences if s.document_id == defining.document_id and s is not defining
        )
        quotes = [_quote(defining, *defining.sentences[0], DEFINING)]
        quotes += [
            _quote(s, *s.sentences[0], MENTIONING)
            for s in sorted(later, key=lambda s: (s.start, s.sentences))
        ]
    else:
        quotes = [
            _quote(snippet, *span, GLOSSARY)
            for snippet in job.glossary
            for span in snippet.sentences
        ]
    return _within(quotes, max_characters)


def _defines(sentence: str, target: set[str]) -> bool:
    match = _DEFINES.match(fold(_ASIDE.sub("", " ".join(sentence.split()))))
    subject = content_terms(match["subject"] or match["term"]) if match else []
    extra = MAX_EXTRA_SUBJECT_WORDS if len(target) > 1 else 0
    return (
        bool(subject)
        and subject[-1] in target
        and len(target) <= len(subject) <= len(target) + extra
    )


def _quote(snippet: Snippet, start: int, end: int, confidence: float) -> Answer:
    evidence = [snippet.evidence(start, end)]
    evidence += [twin.evidence(*twin.sentences[0]) for twin in snippet.duplicates]
    return Answer(text=snippet.text[start:end], confidence=confidence, evidence=evidence)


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

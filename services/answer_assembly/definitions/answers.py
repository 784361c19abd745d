"""Answering "Who was X?" and "What is X?" with quotes, in reading order."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from services.answer_assembly.definitions.articles import compose_account
from services.answer_assembly.definitions.biographies import compose_life
from services.answer_assembly.definitions.statements import is_a_value
from shared.contracts.excerpts import Clause, GlossaryEntry, Passage
from shared.contracts.findings import Analysis, Cascade, Sources
from shared.contracts.result import Answer
from shared.language.terms import content_terms
from shared.learning.linear import Logistic
from shared.plans.kinds import plan_of

# A sentence of the collection supports a quote from the web if it holds this much of it.
SUPPORT_SHARE = 0.6


@dataclass(frozen=True)
class Draft:
    """A definition's quotes, and the features that decide its confidence.

    It is never surer than `is_about`, the chance that its page is about the right subject.
    """

    quotes: list[Answer]
    features: dict[str, float]
    is_about: float = 1.0

    @property
    def says_what(self) -> bool:
        """False for an article that has the right title, but no sentence that defines it."""
        return "article" not in self.features or bool(self.features["article_defines"])

    def answers(self, confidence: Logistic) -> list[Answer]:
        """The quotes are one answer, and so share one confidence."""
        chance = round(min(confidence.of(self.features), self.is_about), 4)
        return [quote.but(confidence=chance) for quote in self.quotes]


def from_pages(
    analysis: Analysis, sources: Sources, cascade: Cascade, weights: dict[str, float], room: int
) -> Draft | None:
    """From biographies, or from articles on a thing. `room` is in characters."""
    found, page = sources.clauses, sources.page_features
    if not found or is_a_value(analysis, found[0].wording):
        return None
    if "is_titled" in page:
        clauses = compose_account(found, room)
        features = {"article": 1.0, "article_titled": page["is_titled"]}
        features["article_defines"] = float(clauses[0].standing.defines)
    else:
        clauses = compose_life(found, weights, room)
        features = {"life": 1.0, "life_defines": float(clauses[0].standing.defines)}
    features["clauses"] = math.log(len(found)) / 3
    return Draft(_quotes(clauses, analysis, cascade, room), features, page.get("is_about", 1.0))


def from_statements(
    chosen: list[Passage], analysis: Analysis, cascade: Cascade, room: int
) -> Draft | None:
    if not chosen:
        return None
    named = set(content_terms(analysis.target)) <= set(content_terms(chosen[0].path))
    features = {
        "statement": 1.0,
        "statement_of_person": float(plan_of(analysis).is_about_a_person),
        "statement_under_name": float(named),
        "statements": math.log(len(chosen)),
    }
    return Draft(_quotes(chosen, analysis, cascade, room), features)


def from_glossary(entries: list[GlossaryEntry], room: int) -> Draft | None:
    senses = [entry.only(span) for entry in entries for span in entry.sentences]
    quotes = _within([quote for sense in senses for quote in _pieces(sense)], room)
    return Draft(quotes, {"glossary": 1.0, "senses": math.log(len(senses))}) if senses else None


def _quotes(
    snippets: Sequence[Passage | Clause], analysis: Analysis, cascade: Cascade, room: int
) -> list[Answer]:
    """Duplicates are cited too, and so is the first sentence of the collection that agrees."""
    kept = cascade.fallback.sources
    local: Sequence[Passage | Clause] = kept.clauses or kept.statements
    quotes: list[Answer] = []
    for snippet in snippets:
        terms = set(content_terms(snippet.wording)) - set(analysis.terms)
        enough = max(1, SUPPORT_SHARE * len(terms))
        agreeing = [s for s in local if len(terms.intersection(content_terms(s.wording))) >= enough]
        others: list[Passage | Clause] = [*snippet.duplicates, *agreeing[:1]]
        quotes += _pieces(snippet)
        quotes[-1].evidence += [other.citation() for other in others]
    return _within(quotes, room)


def _pieces(snippet: Passage | Clause) -> Iterator[Answer]:
    """A quote is always one stretch of its document, so a clause with a gap gives several."""
    if isinstance(snippet, Passage):
        cited = [(snippet.wording, snippet.citation())]
    else:
        cited = [(snippet.text[s:e], snippet.cite(s, e, snippet.text)) for s, e in snippet.pieces]
    return (Answer(text=text, confidence=0, evidence=[at], form="passage") for text, at in cited)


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

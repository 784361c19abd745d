"""biography_classification: keep one person's biographies, best first, and name any namesakes."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Literal

from services.biography_classification.classifier import SHIPPED, BiographyModel, Verdict
from services.biography_classification.namesakes import group_by_person
from services.biography_classification.settings import BiographyClassifier, ClassificationSettings
from shared.contracts.excerpts import Page
from shared.contracts.findings import Analysis, Cascade, Sources
from shared.contracts.job import Stage
from shared.contracts.request import Question
from shared.contracts.result import Explanation, Namesake, PageExplanation
from shared.language.people.names import Name, is_full_mention, mentions, name_of
from shared.language.people.spelling import mend_target
from shared.language.sentences import HEADING
from shared.language.terms import content_terms, stems, words
from shared.plans.signatures import as_stage

MAX_PAGES = 4
MAX_NAMESAKES = 8
DESCRIPTION_CHARACTERS = 160


@dataclass(frozen=True)
class Classified:
    """`analysis` comes back with the name's spelling mended, if the web has another."""

    sources: Sources
    namesakes: list[Namesake]
    analysis: Analysis
    explanation: Explanation | None
    warnings: list[str]


def load(settings: ClassificationSettings) -> Stage:
    model, classifier = load_model(settings), settings.biography_classifier
    return as_stage(partial(classify_pages, model=model, classifier=classifier))


def load_model(settings: ClassificationSettings) -> BiographyModel:
    return BiographyModel.load(settings.biography_model or SHIPPED)


def classify_pages(
    request: Question,
    analysis: Analysis,
    sources: Sources,
    cascade: Cascade,
    explanation: Explanation | None,
    *,
    model: BiographyModel,
    classifier: BiographyClassifier | Literal["none"],
) -> Classified:
    warnings: list[str] = []
    if cascade.is_on_the_web:
        analysis, warnings = mend_target(analysis, request.topic, sources.pages, is_name=True)
    target = analysis.target
    scorer: BiographyClassifier = "blend" if classifier == "none" else classifier
    judged = [(p, model.classify(_title(p), p.text, target, scorer)) for p in sources.pages]
    judged = [(p.but(is_life=v.is_biography, is_about=v.is_subject), v) for p, v in judged]
    if explanation:
        explanation = explanation.but(pages=[_explain(model, *pair) for pair in judged])
    if classifier == "none":
        people = [[page for page, verdict in judged if verdict.abstracted.named]]
    else:
        people = _biographies_by_person(judged, target, request.topic)
    if people:
        sources = sources.but(biographies=people[0][:MAX_PAGES])
    # With no biography, the collection's ordinary passages may still say who the person is.
    sources = sources.but(pages=[])
    namesakes = [_namesake(pages[0], name_of(target)) for pages in people[1 : 1 + MAX_NAMESAKES]]
    return Classified(sources, namesakes, analysis, explanation, warnings)


def _biographies_by_person(
    judged: list[tuple[Page, Verdict]], target: str, topic: str | None
) -> list[list[Page]]:
    """The likeliest person first, and each one's best page first."""
    terms = set(content_terms(topic or "")).difference(stems(target))
    ranked = sorted(judged, key=lambda pair: -_merit(pair[0], pair[1], target, terms))
    return group_by_person([page for page, verdict in ranked if verdict.accepted], name_of(target))


def _title(page: Page) -> str:
    return page.sentence_texts()[0].lstrip("# ") if HEADING.match(page.text) else page.title


def _merit(page: Page, verdict: Verdict, target: str, topic: set[str]) -> float:
    """Which page to answer from: the topic's, the one titled as asked, the surer, the fuller."""
    on_topic = len(topic.intersection(stems(page.text))) / len(topic) if topic else 0.0
    titled = set(words(_title(page).partition(" (")[0])) == set(words(target))
    fullness = math.log(min(len(page.text), 10_000) + 1) / 8
    return (
        4 * on_topic
        + 0.5 * titled
        + verdict.is_biography * verdict.is_subject
        + fullness
        + min(page.score, 0)
    )


def _namesake(page: Page, asked: Name) -> Namesake:
    sentences = page.sentence_texts()
    naming = (
        (text[mention.start : mention.end], text)
        for text in sentences[:12]
        for mention in mentions(text)
        if is_full_mention(asked, mention.name) and len(text.split()) > len(mention.name) + 2
    )
    name, sentence = next(naming, (page.title, sentences[0]))
    if len(sentence) > DESCRIPTION_CHARACTERS:
        sentence = sentence[:DESCRIPTION_CHARACTERS].rpartition(" ")[0]
    return Namesake(name=name, description=sentence, document_id=page.document_id, url=page.url)


def _explain(model: BiographyModel, page: Page, verdict: Verdict) -> PageExplanation:
    return PageExplanation(
        document_id=page.document_id,
        biography=verdict.accepted,
        score=round(verdict.score, 4),
        rules=model.fired(verdict.abstracted),
    )

"""biography_classification: keep the pages about one person, best first, and name any namesakes."""

from dataclasses import dataclass
from functools import partial
from typing import Literal

from services.biography_classification.choosing import (
    is_of_the_other_sex,
    pages_by_person,
    title_of,
)
from services.biography_classification.classifier import SHIPPED, BiographyModel, Verdict
from services.biography_classification.settings import BiographyClassifier, ClassificationSettings
from shared.contracts.excerpts import Page
from shared.contracts.findings import Analysis, Cascade, Sources
from shared.contracts.job import Stage
from shared.contracts.request import Question
from shared.contracts.result import Explanation, Namesake, PageExplanation
from shared.language.meaning.embedder import embedder
from shared.language.people.names import Name, is_full_mention, mentions, name_of
from shared.language.people.spelling import mend_target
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
    if model.second_opinion and classifier in ("blend", "none"):
        embedder()  # Now, and not during the first question.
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
    judged = [
        (p, model.classify(title_of(p, target), p.text, target, scorer)) for p in sources.pages
    ]
    judged = [(p.but(is_about=v.is_about), v) for p, v in judged]
    if explanation:
        explanation = explanation.but(pages=[_explain(model, *pair) for pair in judged])
    judged = [(p, v) for p, v in judged if not is_of_the_other_sex(request.question, p)]
    if classifier == "none":
        people = [[page for page, verdict in judged if verdict.abstracted.named]]
    else:
        people = pages_by_person(judged, target, request.topic)
    if people:
        sources = sources.but(biographies=people[0][:MAX_PAGES])
    # The rejected pages go. With no biography, the job goes on with the collection's passages.
    sources = sources.but(pages=[])
    namesakes = [_namesake(pages[0], name_of(target)) for pages in people[1 : 1 + MAX_NAMESAKES]]
    return Classified(sources, namesakes, analysis, explanation, warnings)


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

"""biography_classification: keep one person's biographies, best first, and name any namesakes."""

import math
from functools import partial

from services.biography_classification.classifier import SHIPPED, BiographyModel, Verdict
from services.biography_classification.namesakes import group_by_person
from shared.contracts.job import Job, Snippet, Stage
from shared.contracts.result import Namesake, PageExplanation
from shared.language.people.names import Name, is_full_mention, mentions, name_of
from shared.language.people.spelling import mend_target
from shared.language.sentences import HEADING
from shared.language.terms import content_terms, stems, words
from shared.settings import Settings

MAX_PAGES = 4
MAX_NAMESAKES = 8
DESCRIPTION_CHARACTERS = 160


def load(settings: Settings) -> Stage:
    return partial(classify_pages, model=load_model(settings), settings=settings)


def load_model(settings: Settings) -> BiographyModel:
    return BiographyModel.load(settings.biography_model or SHIPPED)


def classify_pages(job: Job, model: BiographyModel, settings: Settings) -> Job:
    if job.step != "collection":
        job = mend_target(job, job.passages)
    target, classifier = job.analysed.target, settings.biography_classifier
    asked = name_of(target)
    judged = [
        (
            page,
            model.classify(
                _title(page), page.text, target, "blend" if classifier == "none" else classifier
            ),
        )
        for page in job.snippets
        if page.page
    ]
    if job.explanation:
        pages = [_explain(model, page, verdict) for page, verdict in judged]
        job = job.but(explanation=job.explanation.model_copy(update={"pages": pages}))
    if classifier == "none":
        named = [page.but(biography=True) for page, verdict in judged if verdict.reading.named]
        return job.but(snippets=named[:MAX_PAGES] + job.glossary)

    topic = set(content_terms(job.request.topic or "")).difference(stems(target))
    ranked = sorted(judged, key=lambda pair: -_merit(pair[0], pair[1], target, topic))
    biographies = [page.but(biography=True) for page, verdict in ranked if verdict.accepted]
    if biographies:
        chosen, *others = group_by_person(biographies, asked)
        namesakes = [_namesake(group[0], asked) for group in others[:MAX_NAMESAKES]]
        return job.but(snippets=chosen[:MAX_PAGES] + job.glossary, namesakes=namesakes)
    # The collection's ordinary passages may still say who the person is.
    return job.but(snippets=[snippet for snippet in job.snippets if not snippet.page])


def _title(page: Snippet) -> str:
    return page.sentence_texts()[0].lstrip("# ") if HEADING.match(page.text) else page.title


def _merit(page: Snippet, verdict: Verdict, target: str, topic: set[str]) -> float:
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


def _namesake(page: Snippet, asked: Name) -> Namesake:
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


def _explain(model: BiographyModel, page: Snippet, verdict: Verdict) -> PageExplanation:
    return PageExplanation(
        document_id=page.document_id,
        biography=verdict.accepted,
        score=round(verdict.score, 4),
        rules=model.fired(verdict.reading),
    )

"""Invented results, for the tests of scores."""

from shared.contracts.result import Answer, Evidence, Related, Result


def evidence(document="kiln.html", **fields):
    given = {"title": "Kilns", "url": None, "start": 0, "end": 1, "sentence": ""} | fields
    return Evidence(document_id=document, **given)


def answer(text, form="span", confidence=0.9, items=(), **source):
    return Answer(
        text=text,
        form=form,
        confidence=confidence,
        items=[{"text": item, "start": 0, "end": 1} for item in items],
        evidence=[evidence(**source)],
    )


def related(text, **source):
    return Related(text=text, **evidence(**source).model_dump())


def result(*answers, **fields):
    given = {"status": "answered" if answers else "no_answer", "kind": "factoid"} | fields
    return Result(id="1", question="?", answers=list(answers), **given)

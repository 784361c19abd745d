"""The few of QPLM's generated questions that stand alone: a date, place or person, of a name."""

import re
from collections.abc import Iterator

from services.qplm_annotation.generation import Formed, form_questions
from services.qplm_annotation.suggestions.english import POINTING_WORDS
from services.qplm_annotation.suggestions.naming import named_question
from services.qplm_annotation.suggestions.places import Statement, draft
from shared.contracts.suggestions import Draft
from shared.language.qplm.annotator import Annotated
from shared.language.qplm.tree import Tree

MAX_SENTENCE_WORDS = 40
MAX_QUESTION_WORDS = 13
MAX_ANSWER_TOKENS = 6

_DATE = r"(?:\d\d? )?(?:[A-Z][a-z]+ )?(?:\d\d?,? )?(?:(?:1\d|20)\d\d|\d+ (?:BCE?|AD|CE))"
_MAY_ANSWER = re.compile(
    rf"\b(?:[Ii]n|[Oo]n) {_DATE}\b|\b(?:by|born in|died in) [A-Z]"
    r"|^(?!The |In )[A-Z]\w+ (?:[A-Z][\w.]+ ){1,2}\w+ed "
)
_MARKS = re.compile(r"[*`\[\]|_;<>=]")
# Alone, these verbs leave the question unfinished, or fit too many answers.
_WEAK_VERBS = frozenset(
    """be have do say state report announce note claim add argue suggest tell include remain
    continue go come return see get use follow show describe consider call base find give
    appear work serve live rank estimate""".split()
)
# These happen once to their subject, so a question needs nothing after them.
_ONCE = frozenset(
    """born die found establish build complete abolish dissolve bury invent discover demolish
    assassinate crown incorporate construct design abdicate""".split()
)
# These say enough with no object.
_WHOLE = _ONCE | frozenset(
    "open close retire resign graduate create release publish launch form write sign".split()
)
_PLAIN_DEPENDENCIES = frozenset(
    """ROOT nsubj nsubjpass auxpass dobj attr oprd pobj det compound amod prep agent prt nummod poss
    case nmod""".split()
)


def may_state_a_fact(statement: Statement) -> bool:
    """A quick test, which spares the parser most sentences."""
    text = statement.source
    is_plain = text[0].isupper() and text.endswith(".") and not _MARKS.search(text)
    return is_plain and len(text.split()) <= MAX_SENTENCE_WORDS and bool(_MAY_ANSWER.search(text))


def fact_drafts(statement: Statement, parsed: Annotated) -> Iterator[Draft]:
    """For a sentence that `may_state_a_fact`. `parsed` has the passage's offsets."""
    passage, tree = statement.passage, parsed.tree
    for whole in form_questions(passage.text, tree, parsed.triples):
        formed = _shortened(whole, tree)
        if _has_fitting_answer(formed, tree) and _is_plain(formed, tree):
            question = named_question(formed, tree, passage.title, _is_whole(formed, tree))
            if question and len(question.split()) <= MAX_QUESTION_WORDS:
                yield draft(question, "fact", passage, formed.question.answer_span, is_exact=True)


def _shortened(formed: Formed, tree: Tree) -> Formed:
    """Drops what adds nothing, as "in Cork" in "When was Ada Byrne born in Cork?"."""
    verb, text = tree.tokens[formed.verb], formed.question.question
    has_no_object = verb.lemma in ("born", "die", "abdicate") or tree.is_passive(formed.verb)
    if not (verb.lemma in _ONCE and has_no_object):
        return formed
    cut = re.match(rf"(?:When|Where|By whom) .+? (?:{verb.text}|{verb.lemma})\b", text)
    if not cut:
        return formed
    kept = [i for i in formed.kept if tree.subtree(formed.subject)[0] <= i <= formed.verb]
    return formed._replace(
        question=formed.question.model_copy(update={"question": f"{cut[0]}?"}), kept=kept
    )


def _has_fitting_answer(formed: Formed, tree: Tree) -> bool:
    """Whether the answer is one name or date, of the kind that the question word asks for."""
    question, answer = formed.question.question, [tree.tokens[i] for i in formed.answer]
    if len(answer) > MAX_ANSWER_TOKENS:
        return False
    follows_in = tree.tokens[formed.answer[0] - 1].text.lower() in ("in", "on", "at")
    if question.startswith("When "):
        return follows_in and bool(re.fullmatch(_DATE, formed.question.answer))
    if question.startswith("Where "):
        is_place = all(t.entity in ("GPE", "LOC", "FAC") or t.text == "," for t in answer)
        return follows_in and is_place and tree.tokens[formed.verb].lemma in _ONCE
    is_person = len(answer) > 1 and all(token.entity == "PERSON" for token in answer)
    return question.startswith(("Who ", "By whom ")) and is_person


def _is_plain(formed: Formed, tree: Tree) -> bool:
    """One whole clause in the simple past, with no negation, pronoun or other clause in it."""
    verb = tree.tokens[formed.verb]
    kept = {i: tree.tokens[i] for i in formed.kept if tree.tokens[i].tag != "HYPH"}
    if verb.tag not in ("VBD", "VBN") or verb.lemma in _WEAK_VERBS or verb.dependency != "ROOT":
        return False
    if re.search(r"[^\w\s'’.&-]", formed.question.question[:-1]):
        return False
    return all(
        token.dependency in _PLAIN_DEPENDENCIES
        and not token.tag.startswith(("PRP", "W"))
        and token.text.lower() not in POINTING_WORDS
        and (token.dependency != "auxpass" or token.tag == "VBD")
        and (token.dependency != "prep" or tree.child(i, "pobj") in kept)
        for i, token in kept.items()
    )


def _is_whole(formed: Formed, tree: Tree) -> bool:
    """Whether the verb says enough by itself, as "open" does in "When did it open?"."""
    return tree.tokens[formed.verb].lemma in _WHOLE and tree.child(formed.verb, "dobj") is None

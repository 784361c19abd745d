"""The words around a question that say how it is asked, and not what it is about.

Both functions take a question without case or punctuation.
"""

import re

_WH = r"(?:what|which|who|whom|whose|when|where|why|how)\b"
_TELL = r"(?:tell (?:me|us)|let me know|show me|explain(?: to me)?|help me understand)"
_YOU = r"(?:can|could|would|will) (?:you|someone|anyone)(?: please)?"
_WISH = r"(?:i (?:want|need|would like)|i'd like) to"
_REQUEST = (
    rf"(?:(?:{_YOU} |please )?{_TELL}|(?:do you|does anyone) know|{_WISH} know"
    r"|i (?:wonder|was wondering))"
)
_GREETING = re.compile(rf"^(?:hi|hello|hey)(?: there)? (?={_WH}|(?:i|can|could|is|do|please)\b)")
_INDIRECT = re.compile(rf"^{_REQUEST} (?={_WH})")
_VERB_LAST = re.compile(r"^(what|who|where|when) (?!is |are |was |were )(.+) (is|are|was|were)$")
_POLITE_COMMAND = re.compile(
    rf"^(?:{_YOU}|please) (?=(?:explain|describe|define|list|tell me about) )"
)
_TELL_ME_THE = re.compile(rf"^(?:{_YOU} |please )?(?:tell|give) me (?=the )")
_FRAMES = re.compile(
    rf"^{_REQUEST} (?:if|whether)\b|^explain\b|\b{_WISH}(?: know)?\b|\b(?:i am|i'm) trying to\b"
    r"|\bis it possible\b|\bis there (?:a|any) way\b|\bthe (?:best|easiest|right) way to\b"
    r"|(?:^(?:please )?(?:give|provide)(?: me)? )?\b(?:the|some) (?:procedure|steps|instructions)"
    r" (?=to |how |on how |for \w+ing )"
    r"|\bwhat steps (?:should|can|must|do) (?:i|we)(?: need to)? take\b"
    r"|\bwhere (?:can|do) (?:i|we) find\b|\bwhat happens (?:if|when)\b"
    r"|\bhow (?:to|do i|can i) (?:fix|solve) (?:this|that|it)$|\b(?:please|thanks|thank you)$"
)


def direct_question(question: str) -> str:
    """ "could you tell me what a shelf is" becomes "what is a shelf"."""
    question = _GREETING.sub("", question)
    if request := _INDIRECT.match(question):
        return _VERB_LAST.sub(r"\1 \3 \2", question[request.end() :])
    return _TELL_ME_THE.sub("what is ", _POLITE_COMMAND.sub("", question))


def without_frames(question: str) -> str:
    """For the query terms: the passage that answers "is it possible to X" has only X."""
    return " ".join(_FRAMES.sub(" ", question).split())

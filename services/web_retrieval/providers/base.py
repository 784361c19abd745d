"""What every provider offers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from pydantic import BaseModel, ValidationError

from services.web_retrieval.errors import WebError
from services.web_retrieval.fetching.responses import Response
from services.web_retrieval.fetching.transport import Transport
from shared.language.questions import canonical_question

MAX_QUERY_CHARACTERS = 280
MAX_QUERY_WORDS = 45

Reply = TypeVar("Reply", bound=BaseModel)


@dataclass(frozen=True)
class Query:
    """Words that must stand together, and other words. Neither can carry a provider's syntax."""

    phrase: str = ""
    words: Sequence[str] = ()

    def text(self) -> str:
        phrase, rest = _plain(self.phrase), _plain(" ".join(self.words))
        room = MAX_QUERY_CHARACTERS - len(phrase)
        rest = " ".join(rest[:room].split()[: MAX_QUERY_WORDS - len(phrase.split())])
        return f'"{phrase}" {rest}'.strip() if phrase else rest


class Hit(BaseModel):
    url: str
    title: str = ""
    snippet: str = ""
    # The title of a redirect to the page, if that is what matched.
    other_title: str = ""


class Provider(Protocol):
    name: str
    url: str
    # Whether its terms let search results be stored.
    cacheable: bool

    async def search(self, http: Transport, query: Query, limit: int) -> list[Hit]:
        """At most `limit` hits, best first, with plain text. Raises `WebError` on any failure."""


def parse_reply(response: Response, reply: type[Reply]) -> Reply:
    if response.status != 200:
        raise WebError(f"it gave HTTP {response.status}")
    try:
        return reply.model_validate_json(response.body)
    except ValidationError:
        raise WebError("its reply is not the JSON that was expected") from None


def _plain(text: str) -> str:
    """Lower-case words alone: "!x", ":xx", "<n", "site:" and "OR" are all commands somewhere."""
    words = re.findall(r"[^\s:+#&$%]+", canonical_question(text))
    return " ".join(words[:MAX_QUERY_WORDS])[:MAX_QUERY_CHARACTERS]

"""Who sends a request, and how a repeat of it is recognised."""

import hashlib
from dataclasses import dataclass, field

from shared.contracts.errors import InputError
from shared.contracts.relations import LAYERS
from shared.contracts.request import DEFAULT_LAYERS, FORMS, SEARCH_LAYERS, Handling, QuestionOptions

# The client makes such a key for one call's retries, so its job need not be kept once delivered.
RETRY_ONLY = "askline-retry:"


@dataclass(frozen=True)
class Asker:
    """The key's owner, and the request's Idempotency-Key and traceparent.

    A question that `is_trying_out` is a drafted suggestion, and is never recorded as unanswered.
    """

    owner: str
    idempotency_key: str | None = None
    trace: str | None = None
    handling: Handling = field(default_factory=Handling)
    is_trying_out: bool = False

    @property
    def may_ask_again(self) -> bool:
        """Whether the job must be kept for its full time, even once its answer is delivered."""
        return self.idempotency_key is not None and not self.idempotency_key.startswith(RETRY_ONLY)

    def idempotency(self, route: str, body: QuestionOptions) -> dict[str, str]:
        """The options with which the scripts recognise a repeat."""
        if self.idempotency_key is None:
            return {}
        name = digest(f"{route} {self.owner} {self.idempotency_key}")
        # Defaults are written as Askline 0.1 wrote them, so a repeat is known across an upgrade.
        if body.layers in (DEFAULT_LAYERS, SEARCH_LAYERS):
            body = body.but(layers=LAYERS)
        later = {"forms"} if body.forms == FORMS else set()
        later |= set() if body.filter else {"filter"}
        return {"idempotency": name, "digest": digest(body.model_dump_json(exclude=later))}


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=16).hexdigest()


def reused_key() -> InputError:
    return InputError("This Idempotency-Key was used for a different request. Send a new key.")

"""The Python client, in the command line's own types and errors."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import askline_client
from askline_client.clients import PATIENCE_SECONDS
from askline_client.paths import collection_path
from shared.contracts.collections import Changes, CollectionList, CollectionSummary
from shared.contracts.errors import InputError, UnavailableError, error_for
from shared.contracts.request import AnnotateRequest, Question
from shared.contracts.result import AnnotatedText, Failure, Result, SearchResult
from shared.contracts.source_files import KnownFiles, Part, Pruning


@contextmanager
def _own_errors() -> Iterator[None]:
    try:
        yield
    except askline_client.UnreachableError as error:
        raise UnavailableError(f"{error} Start it with `askline up`.") from None
    except askline_client.UnexpectedReplyError as error:
        raise UnavailableError(error.detail) from None
    except askline_client.AsklineError as error:
        raise error_for(error.status or InputError.status, error.detail) from None


class GatewayClient:
    def __init__(
        self, url: str, key: str | None = None, patience: float = PATIENCE_SECONDS
    ) -> None:
        try:
            self._client = askline_client.Client(url, key, patience=patience)
        except askline_client.InvalidRequestError as error:
            # The message begins with the argument's name. The settings have checked the key.
            raise InputError(f"--{error}") from None

    @_own_errors()
    def ask(self, question: Question) -> Result:
        """A question that fails on its own gives a failed result; other failures are raised."""
        try:
            result = self._client.ask(**question.model_dump(exclude_unset=True))
        except askline_client.AsklineError as error:
            if not (error.job_id and error.status):
                raise
            why = Failure(status=error.status, detail=error.detail)
            return Result(id=error.job_id, question=question.question, status="failed", error=why)
        return Result.model_validate(result.model_dump())

    @_own_errors()
    def search(self, question: Question) -> SearchResult:
        found = self._client.search(**question.model_dump(exclude_unset=True))
        return SearchResult.model_validate(found.model_dump())

    @_own_errors()
    def put_parts(self, collection: str, parts: Sequence[Part]) -> Changes:
        path = f"{collection_path(collection)}/sources"
        return self._client.request(Changes, "POST", path, {"parts": list(parts)})

    @_own_errors()
    def known_files(self, collection: str, origin: str) -> KnownFiles:
        path = f"{collection_path(collection)}/sources"
        return self._client.request(KnownFiles, "GET", path, params={"origin": origin})

    @_own_errors()
    def prune(self, collection: str, pruning: Pruning) -> Changes:
        path = f"{collection_path(collection)}/prune"
        return self._client.request(Changes, "POST", path, pruning)

    @_own_errors()
    def delete(self, collection: str, document_id: str) -> Changes:
        changes = self._client.delete_document(document_id, collection=collection)
        return Changes.model_validate(changes.model_dump())

    @_own_errors()
    def collections(self) -> CollectionList:
        found = [each.model_dump() for each in self._client.collections()]
        return CollectionList.model_validate({"collections": found})

    @_own_errors()
    def describe(self, collection: str) -> CollectionSummary:
        return CollectionSummary.model_validate(self._client.collection(collection).model_dump())

    @_own_errors()
    def annotate(self, request: AnnotateRequest) -> AnnotatedText:
        return self._client.request(AnnotatedText, "POST", "/v1/annotate", request)

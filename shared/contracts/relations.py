"""Relations between two words, as the index and the stages compare them."""

from typing import Literal, NamedTuple, get_args

Layer = Literal["words", "syntax", "roles", "qplm"]
LAYERS: tuple[Layer, ...] = get_args(Layer)
RELATION_LAYERS = LAYERS[1:]


class Relation(NamedTuple):
    """In the index a relation is two adjacent terms, one for each word in its role.

    The pair's position is the thesis's relation number: a phrase query is a whole match, either
    term alone is a partial one, and the vocabulary never holds pairs of words.
    """

    kind: str
    head: str
    dependent: str

    @property
    def terms(self) -> tuple[str, str]:
        return f"{self.kind}>{self.head}", f"{self.kind}<{self.dependent}"

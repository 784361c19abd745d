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


Role = Literal["agent", "patient"]


class Party(NamedTuple):
    """A noun phrase of a question: the term of its head, and all its terms but its owner's.

    `sex` is known for a person's full name with a common given name.
    """

    head: str
    terms: tuple[str, ...]
    sex: Literal["man", "woman"] | None = None


class Claim(NamedTuple):
    """What a question takes for granted: "Whom did Bo hire?" claims that Bo hired someone.

    `verb` is a term. `asked` is the role of the answer, and None if that is a time, a reason or
    the like. `others` follow a preposition. A claim `is_fact` if it says that the thing has
    happened, and not that it may, will or usually does.
    """

    verb: str
    asked: Role | None
    agent: Party | None = None
    patient: Party | None = None
    others: tuple[Party, ...] = ()
    is_negated: bool = False
    is_fact: bool = False

    @property
    def parties(self) -> list[tuple[Role, Party]]:
        known: tuple[tuple[Role, Party | None], ...] = (
            ("agent", self.agent),
            ("patient", self.patient),
        )
        return [(role, party) for role, party in known if party]

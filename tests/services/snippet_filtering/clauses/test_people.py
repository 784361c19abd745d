"""Which words of a page may be quoted about its subject."""

import pytest

from services.snippet_filtering.clauses.people import clauses_about
from shared.contracts.collections import Document
from shared.documents.passages import opening, passages_of

FILLER = "\n\nThe harbour was dredged that winter, and the quay was lengthened. " * 12


def clauses(text):
    page = opening(list(passages_of(Document(id="page", text=text + FILLER))))
    return list(clauses_about(("walter", "pym"), page))


def said(text):
    return [clause.wording for clause in clauses(text)]


def pieces(sentence):
    (clause,) = clauses(sentence)
    return [clause.text[start:end] for start, end in clause.pieces]


def shorter(sentence):
    (clause,) = clauses(sentence)
    return [clause.text[start:end] for start, end in clause.parts]


@pytest.mark.parametrize(
    "clutter",
    [
        "THORNWICK, May 4 (AP)--",
        "Thornwick, N. H., Aug. 26.--",
        "NEW HOLM, Tuesday, May 31 — ",
        "LONDON (Reuters) - ",
        "By JOAN ASHE ",
        "However, ",
        "See also: Walter Pym's boats.\n\n",
        "(For the painter, see Walter Pym (artist).) ",
        "This article is about Walter Pym of Holm. ",
        "Photograph: Walter Pym at home in the spring.\n\n",
        "Walter Pym Born 4 May 1901 Holm Died 9 June 1992 Washington, D.C.\n\n",
    ],
)
def test_a_life_does_not_open_with_clutter(clutter):
    assert said(f"{clutter}Walter Pym was a lighthouse keeper.") == [
        "Walter Pym was a lighthouse keeper."
    ]


@pytest.mark.parametrize(
    ("aside", "kept"),
    [
        ("(pronounced /pɪm/; 4 May 1901 – 9 June 1992)", ["4 May 1901 – 9 June 1992"]),
        ("(born May 4, 1901; IPA: [pɪm])", ["born May 4, 1901"]),
        ("(French: [pɛ̃]; born 1901 in Holm),", ["born 1901 in Holm"]),
        ("(['pεm] , May 4, 1901 – June 9, 1992)", ["May 4, 1901 – June 9, 1992"]),
        ("(pronounced PIM)", []),
        ("/ˈpɪm/", []),
    ],
)
def test_a_guide_to_pronunciation_is_skipped_and_the_dates_stay(aside, kept):
    assert pieces(f"Walter Pym {aside} was a keeper.") == ["Walter Pym", *kept, "was a keeper."]


@pytest.mark.parametrize(
    "sentence",
    [
        "Walter Pym (born Wat Pym, Jr.) (1901–1992) was a keeper.",
        "Walter Pym (Gael. Ualtar; 1901–1992) was a keeper.",
        "Walter Pym was pronounced fit for the sea in 1920.",
    ],
)
def test_other_brackets_stay_in_one_piece(sentence):
    assert pieces(sentence) == [sentence]


def test_a_sentence_that_a_blank_line_broke_is_whole():
    first = "Walter Pym, who kept the light on the northern rocks for forty years and wrote of it, "
    assert said(f"{first}died at the Holm Cottage\n\nHospital on Friday.") == [
        f"{first}died at the Holm Cottage Hospital on Friday."
    ]


@pytest.mark.parametrize(
    ("middle", "is_his"),
    [
        ("His father was a net mender.", False),
        ("In 1920, Hugh Farrell took the boat.", False),
        ("His partner Hugh Farrell took the boat.", False),
        ("His old friend, Hugh Farrell, took the boat.", False),
        ("His boat Grey Skua leaked.", True),
        ("His mother was a nurse.", True),
        ("The winter was hard.", True),
    ],
)
def test_he_is_whichever_man_last_acted(middle, is_his):
    found = said(f"Walter Pym was a keeper. {middle} He drowned in 1931.")
    assert ("He drowned in 1931." in found) == is_his


def test_his_wife_is_not_he():
    assert len(said("Walter Pym was a keeper. He retired. Mrs. Pym won the regatta.")) == 1


def test_a_life_in_the_first_person_is_quoted():
    text = 'Welcome to this site. I am a diver from Holm. My first wreck was the "Skua".'
    found = clauses(text)
    assert [clause.wording[:8] for clause in found] == ["I am a d", "My first"]
    assert found[0].standing.defines


@pytest.mark.parametrize(
    ("sentence", "parts"),
    [
        (
            "Pym joined the navy as a diver in 1951, where he lost an eye.",
            ["Pym joined the navy as a diver in 1951"],
        ),
        (
            "Pym studied engineering in Hull, and in 1926 he married Joan Ashe of Holm.",
            ["Pym studied engineering in Hull", "in 1926 he married Joan Ashe of Holm."],
        ),
        (
            "After ten lean years at sea, Pym became keeper of the Holm light.",
            ["Pym became keeper of the Holm light."],
        ),
        ("Pym was convicted of wrecking a barque, which was a lie, but was cleared.", []),
        ("Pym's first book about the Holm light, which sold well, was banned.", []),
        ("Pym wrote a long comedy of manners that amused and shocked the town.", []),
        ("When he retired from the Holm light in 1994, the town gave Pym a boat.", []),
    ],
)
def test_a_shorter_wording_is_a_whole_clause_that_does_not_mislead(sentence, parts):
    assert shorter(sentence) == parts


def test_the_lead_ends_at_the_first_heading():
    lead = (
        "Walter Pym was a keeper of the light on the northern rocks of Holm for some forty years. "
    )
    found = clauses(f"{lead}He wrote two books about it.\n\nEarly life\n\nHe grew up on the coast.")
    assert [clause.standing.in_lead for clause in found] == [True, True, False]


def test_a_page_may_open_with_a_fuller_form_of_the_name_than_was_asked():
    (first, *_) = clauses('Gwalter Amos "Skipper" Pym (1901–1992) kept a light. Pym wrote books.')
    assert first.wording.startswith("Gwalter")
    assert first.standing.defines


def test_a_pronoun_before_the_person_is_named_is_someone_else():
    text = "The owner lives abroad. He made a fortune in tin.\n\nWalter Pym is the keeper."
    assert said(text) == ["Walter Pym is the keeper."]


@pytest.mark.parametrize(
    "opening",
    [
        "Walter Pym (1901-1992) was a keeper. He married Joan Ashe in 1926.",
        "I am a diver from Holm. I married Joan Ashe in 1996.",
    ],
)
def test_a_spouses_sentence_is_not_part_of_the_lead(opening):
    assert " ".join(said(f"{opening} She was a dentist.")) == opening


def test_a_life_in_the_first_person_ends_where_another_narrator_begins():
    own = "I am Walter Pym and I keep a light. I am Chief Keeper of the Holm light."
    assert " ".join(said(f"{own}\n\nI am Nora Moss, a teacher. I was born in Dover.")) == own

import pytest

from services.qplm_annotation.suggestions.drafting import draft_questions
from services.qplm_annotation.suggestions.english import Dictionary
from shared.contracts.collections import Document
from shared.documents.passages import passages_of

STEPS = "\n\nRun this command:\n\n```\nlarder go\n```"
OPTION = "--dry-run\n: Show the changes and make none of them."


@pytest.fixture(scope="module")
def drafts(annotator):
    """Each question that is drafted from a page, with the text that should answer it."""
    dictionary = Dictionary()

    def of(title, text):
        passages = list(passages_of(Document(id="page", title=title, text=text)))
        made = draft_questions(passages, annotator, dictionary)
        return {draft.question: text[slice(*draft.places[0])] for draft in made}

    return of


@pytest.mark.parametrize(
    ("title", "text", "question", "answer"),
    [
        ("Help", "## Can I pay by card?\n\nYes, at the pier.", "Can I pay by card?", "Yes, at"),
        (
            "Help",
            f"## 4.2. Restoring a Deleted File{STEPS}",
            "How do I restore a deleted file?",
            "Run",
        ),
        (
            "Help",
            f"## Connecting Your Phone to USB{STEPS}",
            "How do I connect my phone to USB?",
            "Run",
        ),
        (
            "The shelf menu",
            "To rename a shelf, use the edit menu.",
            "How do I rename a shelf?",
            "To rename",
        ),
        (
            "larder(1)",
            f"## Options\n\n{OPTION}",
            "What does the --dry-run option of larder do?",
            "Show",
        ),
        (
            "larder(1)",
            "## Name\n\nlarder - copies folders to a disk",
            "What does larder do?",
            "larder -",
        ),
        (
            "Help",
            "## keep_days\n\nSets how long a copy is kept.",
            "What does keep_days do?",
            "Sets",
        ),
        (
            "Help",
            "## keep_days\n\nSets how long a copy is kept. The default is 90.",
            "What is the default value of keep_days?",
            "90",
        ),
        (
            "Help",
            "The lardfs module provides a view of old copies.",
            "What is the lardfs module for?",
            "The lardfs",
        ),
        (
            "Prices",
            "| Plan | Monthly price |\n| --- | --- |\n| Solo | $6 |\n| Team | $90 |",
            "What is the monthly price of the Team plan?",
            "$90",
        ),
        (
            "Help",
            "## Glossary\n\nPruning\n: The removal of copies that are too old.",
            'What does "pruning" mean?',
            "The removal",
        ),
        (
            "Shelves",
            "## Shelf\n\nA shelf is a named group of old copies.",
            "What is a shelf?",
            "A shelf",
        ),
        (
            "Roads",
            "Ask the Road Safety Committee (RSC). The RSC meets weekly.",
            "What does RSC stand for?",
            "Road Safety Committee",
        ),
        (
            "Edith Callow",
            "Edith Mary Callow (1802-1879) was a wool merchant in Eskby.",
            "Who was Edith Callow?",
            "merchant",
        ),
        (
            "Eskby",
            "The Eskby Heritage Trust was founded in 1971 by local weavers.",
            "When was the Eskby Heritage Trust founded?",
            "1971",
        ),
    ],
)
def test_a_draft_names_its_subject_and_knows_its_answer(drafts, title, text, question, answer):
    assert drafts(title, text)[question].startswith(answer)


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Help", "## How does it work?\n\nIt copies each file."),
        ("Help", f"## Operating systems{STEPS}"),
        ("Help", f"## Writing the scripts{STEPS}"),
        ("Help", f"## Installing and testing Larder{STEPS}"),
        ("Help", f"## Fixing broken link{STEPS}\n\nThis mends a link."),
        ("Help", "## Restoring a deleted file\n\nFiles are often lost by mistake."),
        ("Help", f"# Examples\n\n## Restoring a deleted file{STEPS}"),
        ("The shelf menu", "To rename this shelf, use the edit menu."),
        ("Help", f"## Options\n\n{OPTION}"),
        ("larder(1)", "## Options\n\n--pretend\n: A deprecated synonym for --dry-run."),
        ("Help", "## Parameters\n\nshelf_name\n: Specifies the shelf to be removed."),
        ("Help", "A simple test is a copy of one small folder."),
        ("Fonts", "| Package | Mono |\n| --- | --- |\n| tern | 40 P |\n| skua | 33 P |"),
        ("Help", "A notice is issued in the log. Possible values are auto and never."),
        ("Eskby", "The bridge was built in 1880. He died in 1901. Smith died in 1902."),
        ("Eskby", "The Eskby Heritage Trust was not founded in 1971."),
        ("", "Ελληνικά.\n\n12 | 13\n\n-\n\n# ?\n\n**\n\n## Using\n\n``"),
    ],
)
def test_nothing_is_drafted_that_would_not_make_sense_alone(drafts, title, text):
    assert drafts(title, text) == {}


def test_the_title_completes_a_name(drafts):
    assert list(drafts("John Carter", "Carter died in 1879.")) == ["When did John Carter die?"]
    assert list(drafts("Tarn Mill", "The mill closed in 1974.")) == [
        "When did the Tarn Mill close?"
    ]

"""The invented documents that a release stores, and the questions asked of them."""

PDF_PAGES = [
    "This report describes the waterworks of Harrowmere.",
    "The Skelder dam burst in 1864. Nobody was hurt.",
    "The Oxlow aqueduct was designed by Tobias Wren.",
]
FILES = {
    "mill.md": "# The mill\n\nThe Harrowmere mill closed in 1974.\n\nIts wheel still turns.\n",
    # Before the answer are characters of two, three and four bytes, and a two-character line end.
    "cafe.txt": "Zoë’s sign says “Grüße, 北港 🌊”.\r\nThe Café Ångström opened in 1931.\r\n",
    "old/tram.txt": "The Harrowmere tram line was electrified in 1908.\n",
}
SURVEYOR = (
    "Edith Callow (4 March 1821 – 9 June 1899) was an English surveyor and engineer. She was born "
    "in Harrowmere, the daughter of a miller, and was educated at home. In 1846 she married Josiah "
    "Penn, with whom she had three children. She mapped the Skelder valley between 1850 and 1858. "
    "Callow was elected to the Guild of Surveyors in 1871. She retired in 1885 and died in Oxlow."
)
SINGER = (
    "Edith Callow (born 12 May 1968) is a Canadian singer and songwriter. She was born in Port "
    "Averil and studied music at Lorne College. She began her career in 1990 with the band Tin "
    "Lanterns. Callow released her first album in 1996, and won the Averil Prize in 2003."
)
PAINTER = (
    "Anton Velmar (2 May 1790 – 17 October 1861) was a Danish painter. He was born in Sundvik, the "
    "son of a sailor, and studied under Karin Holt. He moved to Harrowmere in 1822, where he "
    "married Lena Marsh. Velmar painted the harbour for thirty years. He died in Sundvik in 1861."
)
ROWS = [
    {"id": "surveyor", "title": "Edith Callow", "text": SURVEYOR},
    {"id": "singer", "title": "Edith Callow (singer)", "text": SINGER},
    {"id": "painter", "title": "Anton Velmar", "text": PAINTER},
    {
        "id": "ferry",
        "title": "Færgen",
        "url": "https://harrowmere.example/ferry?lang=en",
        "text": "The Sundvik ferry was built by Marta Lindqvist.",
    },
    {"id": "bell", "title": "The bell", "text": "The Oxlow bell was cast in 1702."},
    {"id": "kiln", "title": "The kiln", "text": "The Zorrin kiln was demolished in 1955."},
]
REPLACEMENT = {"id": "bell", "title": "The bell", "text": "The Oxlow bell was cast in 1749."}
DELETED = "kiln"
GLOSSARY = [
    {"id": "quillet", "title": "quillet", "text": "a narrow strip of meadow beside a mill race"},
    {"id": "sarn", "title": "sarn", "text": "a causeway of flat stones across a marsh"},
]
# These are left unannotated.
NOTES = [
    {"id": "library", "title": "The library", "text": "The Oxlow library was founded in 1887."},
    {"id": "bridge", "title": "The bridge", "text": "The Skelder bridge collapsed in 1912."},
]

# By collection: each question and its answer.
FACTS = {
    "default": {
        "When did the Harrowmere mill close?": "1974",
        "When did the Café Ångström open?": "1931",
        "When did the Skelder dam burst?": "1864",
        "Who designed the Oxlow aqueduct?": "Tobias Wren",
        "Who built the Sundvik ferry?": "Marta Lindqvist",
        "When was the Oxlow bell cast?": "1749",
    },
    "notes": {"When was the Oxlow library founded?": "1887"},
}
PERSON, WITH_NAMESAKE, TERM = "Who was Anton Velmar?", "Who was Edith Callow?", "What is a quillet?"
# Words that each definition must have.
DEFINITIONS = {PERSON: "Danish painter", TERM: "strip of meadow"}
KEYS = {
    "admin": ("--scope", "ask", "--scope", "ingest"),
    "reader": ("--scope", "ask", "--collection", "notes"),
    "loader": ("--scope", "ingest"),
    "slow": ("--rate-limit", "0.01"),
}

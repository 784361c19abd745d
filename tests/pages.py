"""Made-up people, for the tests of biographies."""

from shared.contracts.collections import Document

SURVEYOR = Document(
    id="surveyor",
    title="Ada Byrne",
    text=(
        "Ada Louise Byrne (4 May 1801 – 9 June 1870) was an Irish surveyor and mapmaker. "
        "She is known for the first accurate chart of the Shannon estuary.\n\nEarly life\n\n"
        "Byrne was born in Limerick, the daughter of a harbour pilot. "
        "Thomas Byrne was a heavy drinker. He lost his boat in 1810. "
        "Byrne studied mathematics in Dublin, and in 1826 she married Hugh Farrell.\n\n"
        "In 1840 she was appointed chief surveyor to the Admiralty. She died in Cork in 1870."
    ),
)
DICTIONARY = Document(
    id="dictionary",
    title="Ada Byrne",
    text=(
        "BYRNE, ADA LOUISE (1801-1870).--Surveyor, b. in Limerick, and ed. at Dublin. "
        "She was awarded the Cunningham Medal in 1852. She died in Cork in 1870."
    ),
)
SPRINTER = Document(
    id="sprinter",
    title="Ada Byrne (athlete)",
    text=(
        "Ada Byrne (born 12 March 1988) is an Australian sprinter. She was born in Perth and "
        "began her career in 2006. Byrne won the national 200 metres title in 2011."
    ),
)
HUSBAND = Document(
    id="husband",
    title="Hugh Farrell",
    text=(
        "Hugh Farrell (1795 – 1861) was an Irish shipwright. He was born in Galway and trained in "
        "Belfast. In 1826 he married Ada Byrne. Farrell built forty ships, and died in 1861."
    ),
)
NEWS = Document(
    id="news",
    title="Council to name new bridge after Ada Byrne",
    text=(
        "Limerick council voted on Tuesday to name its new bridge after Ada Byrne. The bridge "
        'will cost 40 million euros and opens next spring. "It is long overdue," a spokesman said. '
        "Local traders have warned that the roadworks could hurt business over Christmas."
    ),
)
OBITUARY = Document(
    id="obituary",
    title="The man who kept the lights on",
    text=(
        "On the night of the great storm, with the power out along the coast, one window "
        "still glowed. The lifeboat crew steered by it for three hours. Nobody knew that the "
        "lamp was being cranked by hand.\n\nThe hand belonged to Walter Pym, who has died aged 91. "
        "He tended the Holm light for four decades, and wrote two much-loved books about it.\n\n"
        "Mr. Pym grew up in Thornwick, where his father mended nets. He left school at 14 and "
        "joined the navy in 1951. After his discharge he worked as a diver, until an accident "
        "ended his career. He retired in 1994. He is survived by his wife, Joan, and two sons."
    ),
)
RIVER = Document(
    id="river",
    title="Tarn",
    text=(
        "The Tarn is a river in the north of England. It rises on Skell Moor and flows 40 miles to "
        "the sea. Its valley was mined for lead from 1750, and the river is now known for salmon."
    ),
)

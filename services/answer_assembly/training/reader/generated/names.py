"""Invented names, codes and values, and near misses of them."""

import random
import string

SYLLABLES = (
    "al bar cor den el fen gar hol is jor kel lin mar nor os pel ran sol tor ul ven wick".split()
)
FIRST_NAMES = (
    "Ana Ben Carla David Elif Farid Grace Hugo Ines Jon Kira Luis Mei Nadia Omar Paula Ravi Sofia "
    "Tom Uma Victor Wanda Yuki"
).split()
MONTHS = (
    "January February March April May June July August September October November December"
).split()
SETTING_WORDS = (
    "max min idle read write client worker cache log retry queue sync upload session pool batch "
    "backup proxy"
).split()
SETTING_ENDS = "size timeout limit delay count interval level age depth threads".split()


def name(rng: random.Random) -> str:
    return "".join(rng.sample(SYLLABLES, 2)).capitalize()


def person(rng: random.Random) -> str:
    return f"{rng.choice(FIRST_NAMES)} {name(rng)}"


def date(rng: random.Random) -> str:
    day, month, year = rng.randint(1, 28), rng.randrange(12), rng.randint(1985, 2030)
    return rng.choice(
        (
            f"{day} {MONTHS[month]} {year}",
            f"{MONTHS[month]} {day}, {year}",
            f"{MONTHS[month]} {year}",
            f"{year}-{month + 1:02}-{day:02}",
        )
    )


def amount(units: str, rng: random.Random) -> str:
    """A number with one of the units, which are parted by commas. Temperatures may be negative."""
    number = rng.choice((rng.randint(2, 99), 10 * rng.randint(2, 400), rng.randint(11, 999) / 10))
    unit = rng.choice(units.split(","))
    sign = rng.choice(("", "-", "-", "−")) if "°" in unit else ""
    return f"{sign}{number} {unit}".strip()


def versions(count: int, rng: random.Random) -> list[str]:
    """Different versions, with the same digits in another order or with one digit changed."""
    return _near_misses(rng.choice(("{}.{}.{}", "{}.{}.{}", "{}.{}", "{}.{}{}")), count, rng)


def codes(count: int, rng: random.Random) -> list[str]:
    letters = "".join(rng.sample(string.ascii_uppercase, rng.randint(1, 3)))
    brand = rng.choice(("", "", f"{name(rng)} "))
    digits = rng.choice(("-{}{}0", "{}{}{}", "-{}{}", " {}00", "-{}{}{}", "{}{}"))
    return _near_misses(brand + letters + digits, count, rng)


def products(count: int, rng: random.Random) -> list[str]:
    brand = name(rng)
    lines = "Mini Pro Max Lite Plus Air Duo One Compact Classic".split()
    return [f"{brand} {line}" for line in rng.sample(lines, count)]


def settings(count: int, rng: random.Random) -> list[str]:
    """Names of settings that differ in one word."""
    parts = [*rng.sample(SETTING_WORDS, rng.randint(1, 2)), rng.choice(SETTING_ENDS)]
    place = rng.randrange(len(parts))
    pool = SETTING_ENDS if place == len(parts) - 1 else SETTING_WORDS
    joint = rng.choice("___-.")
    return [
        joint.join([*parts[:place], word, *parts[place + 1 :]])
        for word in rng.sample([word for word in pool if word not in parts], count)
    ]


def _near_misses(pattern: str, count: int, rng: random.Random) -> list[str]:
    digits = [rng.randint(1, 9) for _ in range(pattern.count("{}"))]
    found = [pattern.format(*digits)]
    while len(found) < count:
        other = list(digits)
        if rng.random() < 0.35:
            rng.shuffle(other)
        else:
            other[rng.randrange(len(other))] = rng.randint(1, 9)
        if pattern.format(*other) not in found:
            found.append(pattern.format(*other))
    rng.shuffle(found)
    return found

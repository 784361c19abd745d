"""Numbers of things, in words that agree with them."""


def counted(number: int, noun: str) -> str:
    """Such as "1 passage" or "1,200 passages". The noun's plural must be regular."""
    return f"{number:,} {noun}{'s' * (number != 1)}"

"""What a comparison prints, on one line."""


def text(comparison):
    return " ".join(repr(comparison).split())


def full_text(comparison):
    return " ".join(comparison.text(verbose=True).split())

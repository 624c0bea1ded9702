"""The four modes by their definitions, on Python's own strings, and inputs to try them on."""

from hypothesis import strategies as st

MODES = ["all", "longest", "first", "earliest"]

# Characters of one to four bytes in UTF-8, few enough to match often. The two surrogates would
# make a pair in UTF-16, and must stay two characters.
CHARACTERS = "ab\0é中😀"
SURROGATES = "\ud83d\ude00"


def strings(characters, **sizes):
    return st.lists(st.sampled_from(characters), **sizes).map("".join)


def pattern_lists(characters=CHARACTERS + SURROGATES):
    return st.lists(strings(characters, min_size=1, max_size=3), min_size=1, max_size=8)


def texts(characters=CHARACTERS + SURROGATES):
    return strings(characters, max_size=40)


modes = st.sampled_from(MODES)


def find(patterns, text, mode="all"):
    """Gives (start, end, index) for each match."""
    candidates = [
        (start, start + len(pattern), index)
        for index, pattern in enumerate(patterns)
        for start in range(len(text))
        if text.startswith(pattern, start)
    ]
    return select(candidates, mode)


def select(candidates, mode):
    if mode == "all":
        return sorted(candidates)
    preference = {
        "longest": lambda start, end, index: (start, -end, index),
        "first": lambda start, end, index: (start, index),
        "earliest": lambda start, end, index: (end, start, index),
    }[mode]
    chosen = []
    for candidate in sorted(candidates, key=lambda candidate: preference(*candidate)):
        if not chosen or candidate[0] >= chosen[-1][1]:
            chosen.append(candidate)
    return chosen


def mask(patterns, text, cover="*"):
    covered = {at for start, end, _ in find(patterns, text) for at in range(start, end)}
    return "".join(cover if at in covered else character for at, character in enumerate(text))


def replace(patterns, text, choose, mode="longest"):
    """`choose` takes start, end and index."""
    parts, at = [], 0
    for start, end, index in find(patterns, text, mode):
        parts += [text[at:start], choose(start, end, index)]
        at = end
    return "".join(parts) + text[at:]


def triples(matches):
    return [(match.start, match.end, match.index) for match in matches]

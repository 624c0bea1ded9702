"""Passes on a reply token by token, and ends it at a stop sequence."""

from collections.abc import Iterable, Iterator

from hayrake import Match, Matcher


def until_stop(tokens: Iterable[str], stops: Matcher[str]) -> Iterator[str]:
    """Yield the text before the first stop sequence, each part as soon as it is safe.

    The stream holds back whatever could still become a stop sequence, so no part of one gets out.
    """
    starts: list[int] = []

    def note_stop(match: Match[str]) -> str:
        starts.append(match.start)
        return ""

    stream = stops.replace_stream(note_stop, "first")

    def outputs() -> Iterator[str]:
        yield from map(stream.feed, tokens)
        yield stream.finish()

    sent = 0
    for text in outputs():
        if safe := text[: starts[0] - sent] if starts else text:
            yield safe
        if starts:
            return
        sent += len(text)


if __name__ == "__main__":
    reply = ["It is 4", "2.\nUs", "e it well.\n", "Us", "er: and then?"]
    print(list(until_stop(reply, Matcher(["\nUser:", "<|end|>"]))))

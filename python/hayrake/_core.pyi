from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from types import GenericAlias
from typing import (
    Any,
    Final,
    Generic,
    Literal,
    Self,
    TypeAlias,
    TypedDict,
    TypeVar,
    Unpack,
    final,
    overload,
    type_check_only,
)

from _typeshed import SupportsRead, structseq
from typing_extensions import Buffer

from ._typing import DisjointMode, Groups, Mode

__version__: str

_String = TypeVar("_String", str, bytes)
_Chunk = TypeVar("_Chunk", contravariant=True)
_Output = TypeVar("_Output", covariant=True)
_Path: TypeAlias = str | bytes | PathLike[str] | PathLike[bytes]
_Source: TypeAlias = _Path | SupportsRead[bytes]
_Patterns: TypeAlias = Iterable[_String | Pattern[_String]] | Mapping[_String, Any]
_StrReplacement: TypeAlias = str | Callable[[Match[str]], str] | None
_BytesReplacement: TypeAlias = Buffer | Callable[[Match[bytes]], Buffer] | None

@type_check_only
class _Info(TypedDict):
    patterns: int
    states: int
    memory: int
    method: str
    kernel: str
    reason: str

@type_check_only
class _ListOptions(TypedDict, total=False):
    encoding: str | None
    format: Literal["lines", "csv", "tsv", "json", "jsonl", "xlsx"] | None
    column: str | int | None
    label_column: str | int | None
    rule_column: str | int | None
    header: int | None
    sheet: str | int | None
    separator: str | None
    split: str | None
    split_label: str | None
    comments: bool | str
    comment_prefix: str | None
    stars: bool
    verbatim: bool

@type_check_only
class _FileOptions(_ListOptions, total=False):
    ignore_case: bool
    ignore_ascii_case: bool
    normalize: bool
    ignore_accents: bool
    ignore_noise: bool
    whole_words: bool
    loose_spaces: bool
    ignore_repeats: bool
    lookalikes: bool
    ignore: str
    word_chars: str
    max_ignored: int
    allow: Iterable[str | bytes | Pattern[Any]]
    char_map: Mapping[str, str] | None

@final
class Pattern(Generic[_String]):
    def __new__(
        cls,
        text: _String,
        label: Any = None,
        rules: str | Iterable[str] = (),
        group: int | str | None = None,
    ) -> Self: ...
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...
    @property
    def text(self) -> _String: ...
    @property
    def label(self) -> Any: ...
    @property
    def rules(self) -> tuple[str, ...]: ...
    @property
    def group(self) -> int | str | None: ...
    def __setstate__(self, state: object, /) -> None: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@overload
def read_list(
    path: _Source,
    *,
    hex: Literal[False] = False,
    binary: Literal[False] = False,
    **options: Unpack[_ListOptions],
) -> list[Pattern[str]]: ...
@overload
def read_list(
    path: _Source, *, hex: bool = False, binary: bool = False, **options: Unpack[_ListOptions]
) -> list[Pattern[Any]]: ...

@final
class Match(Generic[_String]):
    def __new__(
        cls, start: int, end: int, index: int, pattern: _String, label: Any = None
    ) -> Self: ...
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def index(self) -> int: ...
    @property
    def pattern(self) -> _String: ...
    @property
    def label(self) -> Any: ...
    def span(self) -> tuple[int, int]: ...
    def __iter__(self) -> Iterator[int]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def __lt__(self, other: Self, /) -> bool: ...
    def __le__(self, other: Self, /) -> bool: ...
    def __gt__(self, other: Self, /) -> bool: ...
    def __ge__(self, other: Self, /) -> bool: ...

@final
class Matches(Sequence[Match[_String]]):
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...
    def __len__(self) -> int: ...
    @overload
    def __getitem__(self, index: int, /) -> Match[_String]: ...
    @overload
    def __getitem__(self, index: slice, /) -> list[Match[_String]]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def index(self, value: Any, start: int = 0, stop: int = ..., /) -> int: ...
    def count(self, value: Any, /) -> int: ...

@final
class Stream(Generic[_Chunk, _Output]):
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...
    def feed(self, chunk: _Chunk) -> _Output: ...
    def finish(self) -> _Output: ...
    def reset(self) -> None: ...
    def copy(self) -> Self: ...
    def __copy__(self) -> Self: ...

@final
class Matcher(Generic[_String]):
    def __new__(
        cls,
        patterns: _Patterns[_String],
        *,
        ignore_case: bool = False,
        ignore_ascii_case: bool = False,
        normalize: bool = False,
        ignore_accents: bool = False,
        ignore_noise: bool = False,
        whole_words: bool = False,
        ignore: str = "",
        max_ignored: int = 32,
        allow: Iterable[_String | Pattern[_String]] = (),
        char_map: Mapping[str, str] | None = None,
        loose_spaces: bool = False,
        ignore_repeats: bool = False,
        lookalikes: bool = False,
        word_chars: str = "",
        stars: bool = False,
    ) -> Self: ...
    def __class_getitem__(cls, item: Any, /) -> GenericAlias: ...
    def __len__(self) -> int: ...
    @property
    def binary(self) -> bool: ...
    def pattern(self, index: int, /) -> _String: ...
    def label(self, index: int, /) -> Any: ...
    def info(self) -> _Info: ...
    def edit(
        self,
        add: _Patterns[_String] = (),
        remove: Iterable[_String | Pattern[_String] | int] = (),
        *,
        stars: bool | None = None,
    ) -> Self: ...
    @overload
    @classmethod
    def from_file(
        cls,
        path: _Source,
        *,
        hex: Literal[False] = False,
        binary: Literal[False] = False,
        **options: Unpack[_FileOptions],
    ) -> Matcher[str]: ...
    @overload
    @classmethod
    def from_file(
        cls,
        path: _Source,
        *,
        hex: bool = False,
        binary: bool = False,
        **options: Unpack[_FileOptions],
    ) -> Matcher[Any]: ...
    def save(self, path: _Path) -> None: ...
    def _save_numbered(self, path: _Path, /) -> None: ...
    def _group_numbers(self, groups: Groups, /) -> bytes: ...
    @overload
    @classmethod
    def load(
        cls, path: _Path, *, binary: Literal[False] = False, trusted: bool = False
    ) -> Matcher[str]: ...
    @overload
    @classmethod
    def load(
        cls, path: _Path, *, binary: Literal[True], trusted: bool = False
    ) -> Matcher[bytes]: ...
    @overload
    @classmethod
    def load(cls, path: _Path, *, binary: bool, trusted: bool = False) -> Matcher[Any]: ...
    @overload
    def find(
        self: Matcher[str],
        text: str,
        mode: Mode = "all",
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> Matches[str]: ...
    @overload
    def find(
        self: Matcher[bytes],
        text: Buffer,
        mode: Mode = "all",
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> Matches[bytes]: ...
    @overload
    def finditer(
        self: Matcher[str], text: str, mode: Mode = "all", *, groups: Groups = None
    ) -> Iterator[Match[str]]: ...
    @overload
    def finditer(
        self: Matcher[bytes], text: Buffer, mode: Mode = "all", *, groups: Groups = None
    ) -> Iterator[Match[bytes]]: ...
    @overload
    def find_one(
        self: Matcher[str], text: str, mode: Mode = "all", *, groups: Groups = None
    ) -> Match[str] | None: ...
    @overload
    def find_one(
        self: Matcher[bytes], text: Buffer, mode: Mode = "all", *, groups: Groups = None
    ) -> Match[bytes] | None: ...
    @overload
    def contains(self: Matcher[str], text: str, *, groups: Groups = None) -> bool: ...
    @overload
    def contains(self: Matcher[bytes], text: Buffer, *, groups: Groups = None) -> bool: ...
    @overload
    def count(
        self: Matcher[str],
        text: str,
        mode: Mode = "all",
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> int: ...
    @overload
    def count(
        self: Matcher[bytes],
        text: Buffer,
        mode: Mode = "all",
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> int: ...
    @overload
    def counts(
        self: Matcher[str],
        text: str,
        mode: Mode = "all",
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> dict[str, int]: ...
    @overload
    def counts(
        self: Matcher[bytes],
        text: Buffer,
        mode: Mode = "all",
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> dict[bytes, int]: ...
    @overload
    def mask(
        self: Matcher[str],
        text: str,
        mask: str | None = None,
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> str: ...
    @overload
    def mask(
        self: Matcher[bytes],
        text: Buffer,
        mask: Buffer | None = None,
        *,
        threads: int = 1,
        groups: Groups = None,
    ) -> bytes: ...
    @overload
    def replace(
        self: Matcher[str],
        text: str,
        replacement: _StrReplacement = None,
        mode: DisjointMode = "longest",
        *,
        threads: int = 1,
        groups: Groups = None,
        keep_case: bool = False,
    ) -> str: ...
    @overload
    def replace(
        self: Matcher[bytes],
        text: Buffer,
        replacement: _BytesReplacement = None,
        mode: DisjointMode = "longest",
        *,
        threads: int = 1,
        groups: Groups = None,
        keep_case: bool = False,
    ) -> bytes: ...
    @overload
    def find_stream(
        self: Matcher[str], mode: Mode = "all", *, groups: Groups = None
    ) -> Stream[str, Matches[str]]: ...
    @overload
    def find_stream(
        self: Matcher[bytes], mode: Mode = "all", *, groups: Groups = None
    ) -> Stream[Buffer, Matches[bytes]]: ...
    @overload
    def mask_stream(
        self: Matcher[str], mask: str | None = None, *, groups: Groups = None
    ) -> Stream[str, str]: ...
    @overload
    def mask_stream(
        self: Matcher[bytes], mask: Buffer | None = None, *, groups: Groups = None
    ) -> Stream[Buffer, bytes]: ...
    @overload
    def replace_stream(
        self: Matcher[str],
        replacement: _StrReplacement = None,
        mode: DisjointMode = "longest",
        *,
        groups: Groups = None,
        keep_case: bool = False,
    ) -> Stream[str, str]: ...
    @overload
    def replace_stream(
        self: Matcher[bytes],
        replacement: _BytesReplacement = None,
        mode: DisjointMode = "longest",
        *,
        groups: Groups = None,
        keep_case: bool = False,
    ) -> Stream[Buffer, bytes]: ...
    @overload
    def lookup(self: Matcher[str], key: str, /) -> list[int]: ...
    @overload
    def lookup(self: Matcher[bytes], key: Buffer, /) -> list[int]: ...
    @overload
    def prefixes(self: Matcher[str], key: str, /) -> list[int]: ...
    @overload
    def prefixes(self: Matcher[bytes], key: Buffer, /) -> list[int]: ...
    @overload
    def extensions(self: Matcher[str], key: str, /, *, limit: int | None = None) -> list[int]: ...
    @overload
    def extensions(
        self: Matcher[bytes], key: Buffer, /, *, limit: int | None = None
    ) -> list[int]: ...
    @overload
    def fold(self: Matcher[str], text: str, /) -> str: ...
    @overload
    def fold(self: Matcher[bytes], text: Buffer, /) -> bytes: ...

@final
class Site(structseq[Any], tuple[int, int, int, Any, Any, int]):
    __match_args__: Final = ("start", "end", "index", "pattern", "label", "mismatches")
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def index(self) -> int: ...  # type: ignore[override]
    @property
    def pattern(self) -> Any: ...
    @property
    def label(self) -> Any: ...
    @property
    def mismatches(self) -> int: ...

@final
class SiteStream:
    def feed(self, chunk: str | Buffer) -> list[Site]: ...
    def finish(self) -> list[Site]: ...
    def reset(self) -> None: ...

@final
class Wildcards:
    def __new__(
        cls,
        patterns: Iterable[_String] | Mapping[_String, Any],
        syntax: Literal["motifs", "signatures"],
        *,
        mismatches: int = 0,
        edits: int = 0,
        once: bool = False,
    ) -> Self: ...
    def __len__(self) -> int: ...
    def find(self, text: str | Buffer, *, threads: int = 1) -> list[Site]: ...
    def find_stream(self) -> SiteStream: ...
    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]: ...

@final
class Column:
    def __len__(self) -> int: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...

def search_column(
    operation: str, matcher: Matcher[Any], column: object, /, *arguments: object, **keywords: object
) -> Column: ...

@final
class Values:
    def __len__(self) -> int: ...
    def extend(self, values: Iterable[Any], /) -> None: ...
    def put(self, index: int, value: Any, /) -> None: ...

@final
class EndIterator:
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[int, Any]: ...
    def set(self, string: str, reset: bool = False, /) -> None: ...

def matches_by_end(
    matcher: Matcher[str],
    values: Values,
    longest: int,
    changes: list[None],
    disjoint: bool,
    string: str,
    /,
    *start_and_stop: int,
) -> EndIterator: ...

@final
class Speller:
    def __new__(cls, spell: Callable[[str], bytes], opening: bytes, closing: bytes, /) -> Self: ...
    def find(
        self, matcher: Matcher[bytes], values: Values, text: str, spans: bool, /
    ) -> list[Any]: ...
    def replace(
        self, matcher: Matcher[bytes], values: Values, text: str, original: str, /
    ) -> str: ...

"""Calls into the library: contexts, ownership, errors, warnings and Ctrl-C."""

from __future__ import annotations

import ctypes
import os
import sys
import threading
import warnings
import weakref
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from ._library import C, Count, Failure, Input, Progress, Sink, Warn, Write

T = TypeVar("T")
CODES = ["", "unreadable", "malformed", "unsupported", "limit", "usage", "rejected", "limit", "internal", "internal"]
FEATURES = {"timed": 1, "priority": 2, "guard": 4, "inhibitor": 8, "reset": 16, "capacity": 32, "subprocess": 512, "unread": 1024}
LIMITS = ["max_depth", "max_id", "max_digits", "max_size", "max_closure"]


class Error(Exception):
    """Any failure. `code` is the JSON report's, and `line` is 0 where there is none."""

    def __init__(self, message: str, code: str = "usage", file: str | None = None, line: int = 0, features: Sequence[str] = ()) -> None:
        super().__init__(message, code, file, line, features)
        self.message, self.code, self.file, self.line, self.features = message, code, file, line, list(features)

    def __str__(self) -> str:
        return _located(self.file, self.line, self.message)


class Rejected(Error):
    """A report does not prove its verdict."""


class Undecided(Error):
    """An `unknown` was used as a truth value."""


class ModelWarning(UserWarning):
    """Something in a model was ignored, or read in one of several ways."""


def _located(file: str | None, line: int, message: str) -> str:
    if line:
        return f"{file or '<bytes>'}:{line}: {message}"
    return f"{file}: {message}" if file else message


def text(value: str | None) -> bytes | None:
    if value is not None and "\0" in value:
        raise Error(f"{value!r} holds a NUL")
    return None if value is None else value.encode(errors="surrogatepass")


def digits(count: Any) -> str:
    """Decimal has no limit on digits, as str() has."""
    if isinstance(count, str):
        return count
    try:
        if count == int(count):
            return str(Decimal(int(count)))
    except (TypeError, ValueError, OverflowError):
        pass
    raise Error(f"{count!r} is not a whole number")


def number(written: bytes) -> int:
    return int(Decimal(written.decode()))


def feature_names(features: int) -> list[str]:
    return [C["feature_name"](1 << bit).decode() for bit in range(16) if features >> bit & 1]


def words(listed: str | Iterable[str]) -> list[str]:
    return listed.split(",") if isinstance(listed, str) else list(listed)


def choice(what: str, word: str, allowed: Sequence[str]) -> int:
    if word not in allowed:
        raise Error(f"{what} takes {', '.join(allowed)}, not {word!r}")
    return allowed.index(word)


def as_input(source: bytes | str) -> Input:
    return Input(None, source, len(source)) if isinstance(source, bytes) else Input(os.fsencode(source), None, 0)


class Handle:
    """One object of the library. What it was made from is freed only after it."""

    def __init__(self, kind: str, pointer: int, *parents: object) -> None:
        self._pointer, self.exists = ctypes.c_void_p(pointer), bool(pointer)
        self._finalizer = weakref.finalize(self, lambda free, _: free(pointer), C[f"{kind}_free"], parents)
        self._finalizer.atexit = False  # a daemon thread may still be at work

    @property
    def _as_parameter_(self) -> ctypes.c_void_p:
        if not self._finalizer.alive:
            raise Error("this object has been garbage collected")
        return self._pointer


@dataclass(frozen=True)
class Settings:
    """What a context is told. `file` names the input in messages."""

    file: str | None = None
    timeout: float = 0
    memory: float = 0
    ignore: Sequence[str] = ()
    without: Sequence[str] = ()
    part: bool = False
    limits: tuple[tuple[str, float], ...] = ()


class Context:
    def __init__(self, settings: Settings) -> None:
        if not (0 <= settings.timeout and 0 <= settings.memory <= 1e12):
            raise Error("a budget is a number from 0, which sets no bound")
        if not (pointer := C["context_new"]()):
            raise MemoryError
        self.handle, self.file = Handle("context", pointer), settings.file
        self.warnings: list[str] = []
        C["context_set_budget"](self.handle, settings.timeout, int(settings.memory * 2**20))
        C["context_set_unfolding"](self.handle, 2 if settings.part else 1)
        C["context_ignore"](self.handle, sum({[*FEATURES.values()][choice("ignore", word, [*FEATURES])] for word in settings.ignore}))
        for method in settings.without:
            self.call("context_without", text(method))
        for name, value in settings.limits:
            if name == "max_arcs":
                C["context_set_max_arcs"](self.handle, int(value))
            else:
                C["context_set_limit"](self.handle, LIMITS.index(name), int(value * (2**20 if name == "max_size" else 1)))

    def listen(self, on_progress: Callable[[], object], on_warning: Callable[[Any, Any], object]) -> None:
        self._callbacks = Progress(on_progress), Warn(on_warning)
        C["context_on_progress"](self.handle, self._callbacks[0], None)
        C["context_on_warning"](self.handle, self._callbacks[1], None)

    def call(self, name: str, *arguments: object) -> None:
        if not C[name](self.handle, *arguments):
            return
        failure: Failure = C["context_error"](self.handle)[0]
        code, message = CODES[failure.status], failure.message.decode(errors="replace")
        raise (Rejected if code == "rejected" else Error)(message, code, self.file, failure.line, feature_names(failure.features))

    def make(self, kind: str, name: str, *arguments: object) -> Handle:
        made = ctypes.c_void_p()
        self.call(name, *arguments, ctypes.byref(made))
        return Handle(kind, made.value or 0, *(argument for argument in arguments if isinstance(argument, Handle)))

    def written(self, name: str, *arguments: object) -> bytes:
        pieces: list[bytes] = []

        def take(_: int, data: int, size: int) -> bool:
            pieces.append(ctypes.string_at(data, size))
            return True

        self.call(name, *arguments, Sink(Write(take), None))
        return b"".join(pieces)

    def counts(self, name: str, *arguments: object, most: int = sys.maxsize) -> list[tuple[int, int]]:
        found: list[tuple[int, int]] = []

        def take(_: int, node: int, count: bytes) -> bool:
            found.append((node, number(count)))
            return len(found) <= most

        self.call(name, *arguments, Count(take), None)
        if len(found) > most:
            raise Error(f"the run has more than {most} steps; `report` has it compressed", "limit", self.file)
        return found


def warn(message: str) -> None:
    """The warning names the line that called into this package."""
    depth, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    warnings.warn(message, ModelWarning, stacklevel=depth)


def _interruptibly(context: Context, work: Callable[[Context], T], is_cancelled: threading.Event) -> T:
    """Python runs signal handlers in the main thread, and ctypes would swallow what they raise in a callback. So another thread works."""
    values: list[T] = []
    errors: list[BaseException] = []
    is_done = threading.Event()

    def serve() -> None:
        try:
            values.append(work(context))
        except BaseException as error:
            errors.append(error)
        is_done.set()

    try:
        threading.Thread(target=serve, daemon=True).start()
        while not is_done.wait(0.1):
            pass
    finally:
        is_cancelled.set()
    if errors:
        raise errors.pop()
    return values[0]


def run(settings: Settings, work: Callable[[Context], T]) -> T:
    context, is_cancelled = Context(settings), threading.Event()
    said = context.warnings
    context.listen(lambda: not is_cancelled.is_set(),
                   lambda _, warning: said.append(_located(settings.file, warning[0].line, warning[0].message.decode(errors="replace"))))
    value = _interruptibly(context, work, is_cancelled) if threading.current_thread() is threading.main_thread() else work(context)
    for message in said:
        warn(message)
    return value


def try_briefly(settings: Settings, work: Callable[[Context], T]) -> T | None:
    """Most work takes less time than starting a thread. So it is tried here, with callbacks that are no Python code, and so run no
    signal handler. None if it warns, or lasts until the second report of progress."""
    context, answers, warned = Context(settings), [False, True], dict[Any, Any]()
    context.listen(partial(next, iter(answers.pop, False), False), warned.__setitem__)
    try:
        value = work(context)
        if answers and not warned:
            return value
    except Error:
        if answers:
            raise
    return None

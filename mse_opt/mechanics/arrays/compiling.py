"""Runs plain Python functions as machine code, through Numba, which is imported only when the first is called.

A `compiled` function stays an ordinary one, and can also be called from a `Kernel`. Neither may make an array: the
caller gives room for the results. With NUMBA_DISABLE_JIT=1 everything runs as Python, slowly, for a debugger.
"""

import hashlib
import logging
import pickle
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

Function = TypeVar("Function", bound=Callable[..., object])
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Without Numba's runtime no references are counted, which would cost more than the arithmetic.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
# The quick load uses a private method, so a version of Numba on which it was not tried takes the ordinary way.
_LAST_QUICK_LOAD = (0, 68)
_functions: set[Callable[..., object]] = set()
_known: set[Callable[..., object]] = set()
_lock = threading.Lock()
_waited = 0.0


def compiled(function: Function) -> Function:
    _functions.add(function)
    return function


def working_time() -> float:
    """A clock in seconds that stands still while code is compiled, so that no time limit is spent on that."""
    return time.monotonic() - _waited


@cache
def _announce() -> None:
    logging.getLogger("mse_opt").warning(
        "Compiling what this job needs, for this computer. It takes up to a minute, and each part is compiled "
        "only once."
    )


def _reached(function: Callable[..., object]) -> set[Callable[..., object]]:
    """With every compiled function that it calls, directly or not."""
    called = (function.__globals__.get(name) for name in function.__code__.co_names)
    return {function}.union(*(_reached(each) for each in called if callable(each) and each in _functions))


def _digest(functions: set[Callable[..., object]]) -> str:
    """Numba's cache notices a change only in a kernel's own file. This covers all that it calls, and constants."""
    digest = hashlib.sha256()
    for name in sorted({each.__module__ for each in functions}):
        module = sys.modules[name]
        digest.update(Path(module.__file__ or "").read_bytes())
        digest.update(repr([each for each in vars(module).values() if isinstance(each, float | int)]).encode())
    return digest.hexdigest()[:12]


def _loaded_quickly(dispatcher: Any, signature: tuple[object, ...]) -> bool:
    """From the cache, without first importing all that only the compiler needs, which would double a short command."""
    try:
        found = dispatcher._cache._load_overload(signature, dispatcher.targetctx)
    except Exception:
        # Whatever is wrong with the cache, the ordinary way deals with it.
        return False
    if found is not None:
        dispatcher.add_overload(found)
    return found is not None


def _machine_code(function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
    import numba
    from numba.core import event
    from numba.extending import register_jitable

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            _announce()

        def on_end(self, _: object) -> None:
            pass

    if numba.config.DISABLE_JIT:
        return function
    for each in (reached := _reached(function)) - _known - {function}:
        register_jitable(forceinline=True, **_OPTIONS)(each)
        _known.add(each)
    function.__qualname__ = f"{function.__name__}_{_digest(reached)}"
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    # The cache lies beside the source, or else in the user's own folder. With neither, each process compiles.
    with suppress(RuntimeError):
        dispatcher.enable_caching()
    signature = tuple(map(numba.typeof, arguments))
    if numba.version_info.short <= _LAST_QUICK_LOAD and _loaded_quickly(dispatcher, signature):
        return dispatcher
    with event.install_listener("numba:compile", Announcer()), suppress(OSError, EOFError, pickle.UnpicklingError):
        dispatcher.compile(signature)
    if not dispatcher.signatures:
        # The cache could not be read.
        dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    return dispatcher


class Kernel(Generic[Arguments, Result]):
    """A function that Python calls as machine code. Its arguments must have the same types in every call."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self._function = function
        self._code: Callable[Arguments, Result] | None = None

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        global _waited
        if self._code is None:
            with _lock:
                start = time.monotonic()
                self._code = self._code or _machine_code(self._function, arguments)
                _waited += time.monotonic() - start
        return self._code(*arguments, **named)

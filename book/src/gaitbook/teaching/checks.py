"""What an exercise's checks are written with.

A check is a function of the student's answer and a random generator, and runs as it is defined::

    @check(double)
    def _(answer, rng):
        x = rng.normal(size=5)
        expect_close(answer(x) - x, x, "Your result less x", hint="Twice x is x and x again.")
"""

import inspect
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from types import FrameType
from typing import Any

import numpy as np

__all__ = ["CheckFailed", "check", "expect", "expect_close"]

SEED = "GAITNB_CHECK_SEED"  # grading gives a whole class the same inputs
ROUNDS = 3


class CheckFailed(AssertionError):
    """What is wrong with an answer, and a hint."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows these lines in place of a traceback."""
        return ["Not yet.", *str(self).splitlines()]


def check(
    answer: Callable, *, without: Sequence[str] = (), project: bool = False
) -> Callable[[Callable], None]:
    """Try ``answer`` three times on fresh inputs. It may call neither gaitnb nor ``without``.

    A ``project`` is tried once, and may call any part of gaitnb that ``without`` does not name.
    """
    banned = (*without,) if project else ("gaitnb", *without)

    def run(test: Callable) -> None:
        seed = os.environ.get(SEED)
        rng = np.random.default_rng(int(seed) if seed else None)
        for _ in range(1 if project else ROUNDS):
            try:
                test(_watched(answer, banned), rng)
            except CheckFailed as failure:
                raise failure from None
            except Exception as error:
                raise CheckFailed(
                    f"The check could not use your result ({type(error).__name__}: {error}).\n"
                    "Hint: Compare its type and shape with those that the task asks for."
                ) from None
        print("Passed.")

    return run


def expect(condition: object, problem: str, *, hint: str) -> None:
    """Fail with ``problem`` and ``hint`` unless ``condition`` holds."""
    if not condition:
        raise CheckFailed(f"{problem}\nHint: {hint}")


def expect_close(found: Any, wanted: Any, what: str, *, hint: str, within: float = 1e-3) -> None:
    """Compare numbers, arrays or tensors on any device: their shapes, and then every value."""
    expect(found is not None, f"{what} is missing.", hint=hint)
    found, wanted = (
        np.asarray(x.detach().cpu() if hasattr(x, "detach") else x, dtype=float)
        for x in (found, wanted)
    )
    problem = f"{what} has the shape {found.shape}, but should have {wanted.shape}."
    expect(found.shape == wanted.shape, problem, hint=hint)
    wrong = np.argwhere(~(np.abs(found - wanted) <= within))
    if len(wrong):
        at = tuple(wrong[0].tolist())
        place = f" at {list(at)}" if at else ""
        problem = f"{what} is {found[at]:.4g}{place}, but should be {wanted[at]:.4g}."
        expect(False, problem, hint=hint)


def _watched(answer: Callable, banned: Sequence[str]) -> Callable:
    """``answer``, with copies of any arrays, and an eye on every function that it calls."""
    homes = list(banned)
    if "gaitnb" in banned:  # which is installed as a part of it
        homes.append("gaitbook")
    prefixes = tuple(f"{name}." for name in homes)

    def call(*arguments: Any, **settings: Any) -> Any:
        borrowed: list[str] = []

        def note(frame: FrameType, event: str, _: Any) -> None:
            module = f"{frame.f_globals.get('__name__')}."
            if event == "call" and module.startswith(prefixes) and module != f"{__name__}.":
                borrowed.append(module + frame.f_code.co_name)

        copies = [a.copy() if isinstance(a, np.ndarray) else a for a in arguments]
        before = sys.getprofile()
        sys.setprofile(note if banned else before)
        try:
            result = answer(*copies, **settings)
        except CheckFailed:  # from a function that the check handed to the answer
            raise
        except NotImplementedError:
            raise CheckFailed(
                "There is no answer yet.\nHint: Write your code in place of "
                "`raise NotImplementedError()`, and run that cell before this one."
            ) from None
        except Exception as error:
            if not borrowed:
                raise CheckFailed(_described(error, answer)) from None
        finally:
            sys.setprofile(before)
        if borrowed:
            raise CheckFailed(
                f"Your answer calls {borrowed[0]}.\n"
                f"Hint: The task is to write this without {' or '.join(banned)}."
            )
        expect(result is not None, "Your function returned nothing.", hint="End it with `return`.")
        return result

    return call


def _described(error: Exception, answer: Callable) -> str:
    file = inspect.getfile(answer) if inspect.isfunction(answer) else None
    own = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    line = f"\nThe line was: {own[-1]}" if own and own[-1] else ""
    return (
        f"Your code raised {type(error).__name__}: {error}{line}\n"
        "Hint: Call it on a small example in a new cell, and print the shapes as you go."
    )

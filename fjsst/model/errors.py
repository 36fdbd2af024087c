"""Every error that fjsst raises on purpose."""


class FjsstError(Exception):
    """The root of our errors. The message is plain text, written for the user."""


class InputError(FjsstError, ValueError):
    """A file, an instance or a setting was refused."""


class LimitError(InputError):
    """The input is larger than fjsst accepts."""


class InvalidScheduleError(FjsstError):
    """A schedule breaks a rule of its instance."""


class CycleError(InvalidScheduleError):
    """Machine orders contradict the jobs: each operation of `cycle` waits for the one before."""

    def __init__(self, message: str, cycle: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.cycle = cycle


class MissingExtraError(FjsstError):
    """An optional dependency is not installed."""

    @classmethod
    def naming(cls, package: str, extra: str) -> "MissingExtraError":
        return cls(
            f"This needs {package}, which is not installed. Run: pip install {package} "
            f'(or, in a clone of fjsst: pip install ".[{extra}]")'
        )

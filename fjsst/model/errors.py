"""Every error that fjsst raises on purpose."""


class FjsstError(Exception):
    """The root of our errors. The message is plain text, written for the user.

    Parameters
    ----------
    message
        What went wrong, and where.

    Examples
    --------
    >>> from fjsst import FjsstError, Instance
    >>> try:
    ...     Instance([], 2)
    ... except FjsstError as error:
    ...     print(error)
    An instance needs at least one job.
    """


class InputError(FjsstError, ValueError):
    """A file, an instance or a setting was refused.

    Parameters
    ----------
    message
        What went wrong, and where.

    Examples
    --------
    >>> from fjsst import InputError, Instance, Job
    >>> try:
    ...     Instance([Job([], "Flange")], 2)
    ... except InputError as error:
    ...     print(error)
    Job Flange has no operations.
    """


class LimitError(InputError):
    """The input is larger than fjsst accepts.

    Parameters
    ----------
    message
        What went wrong, and where.

    Examples
    --------
    >>> from fjsst import Instance, LimitError
    >>> try:
    ...     Instance([], 5000)
    ... except LimitError as error:
    ...     print(error)
    5,000 machines are more than the limit of 1,000.
    """


class InvalidScheduleError(FjsstError):
    """A schedule breaks a rule of its instance.

    Parameters
    ----------
    message
        What went wrong, and where.

    Examples
    --------
    >>> from fjsst import Instance, InvalidScheduleError, Job, Operation, Schedule
    >>> try:
    ...     Schedule.from_sequences(Instance([Job([Operation({0: 3})])], 2), [[], [0]])
    ... except InvalidScheduleError as error:
    ...     print(error)
    J1.1 cannot run on M2.
    """


class CycleError(InvalidScheduleError):
    """Machine orders contradict the jobs: each operation of `cycle` waits for the one before.

    Parameters
    ----------
    message
        Names the operations.
    cycle
        The operations that wait for each other.

    Examples
    --------
    >>> from fjsst import CycleError, Instance, Job, Operation, Schedule
    >>> try:
    ...     Schedule.from_sequences(Instance([Job([Operation({0: 3})] * 2)], 1), [[1, 0]])
    ... except CycleError as error:
    ...     print(error.cycle)
    (1, 0)
    """

    def __init__(self, message: str, cycle: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.cycle = cycle


class NoScheduleError(InputError):
    """A search found no schedule that keeps the rules, such as one without a forbidden change.

    Examples
    --------
    >>> two_jobs = [fjsst.Job([fjsst.Operation({0: 1})])] * 2
    >>> neither_order = fjsst.Setups([[0, 0], [0, 0]], forbidden=[[0, 1], [1, 0]])
    >>> try:
    ...     fjsst.solve(fjsst.Instance(two_jobs, 1, neither_order), "ts", iterations=10)
    ... except fjsst.NoScheduleError:
    ...     print("None found.")
    None found.
    """


class MissingExtraError(FjsstError):
    """An optional dependency is not installed.

    Parameters
    ----------
    message
        Names the package, and says how to install it.

    Examples
    --------
    >>> from fjsst import MissingExtraError
    >>> str(MissingExtraError.naming("ortools", "cpsat")).split(",")[0]
    'This needs ortools'
    """

    @classmethod
    def naming(cls, package: str, extra: str) -> "MissingExtraError":
        return cls(
            f"This needs {package}, which is not installed. Run: pip install {package} "
            f'(or, in a clone of fjsst: pip install ".[{extra}]")'
        )

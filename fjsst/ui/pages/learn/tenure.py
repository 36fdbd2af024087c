"""Step 7: the same search with no tabu memory, a moderate one and a very long one."""

from dataclasses import replace
from statistics import fmean
from typing import Any

from fjsst.explain.lessons.tenures import Course, course, iterations_for, mean_best
from fjsst.io.messages import counted
from fjsst.plots.search.tenures import tenure_chart
from fjsst.solvers.algorithms import ALGORITHMS, REPLAYABLE
from fjsst.solvers.settings import MAX_TENURE, Settings
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.controls import LARGEST_SEED, bound


def show(lesson: Lesson) -> None:
    lesson.say(
        "Tabu search always makes its best move, even one that lengthens the schedule. To keep "
        "from stepping straight back, it makes undoing a move **tabu** for some iterations: "
        "from the **tenure** to twice that, at random.\n\n"
        "With no tenure it tends to go in circles. With too long a one, good moves stay barred, "
        "and it can drift far from good schedules."
    )
    lesson.invite("Change the middle tenure. How short can it be before the search circles?")
    settings = _controls(lesson)
    size = lesson.instance.n_operations
    tenures = {"None": 0, "Yours": settings.tenure, "Very long": min(max(200, size), MAX_TENURE)}
    runs = {f"{name}: tenure {t:,}": replace(settings, tenure=t) for name, t in tenures.items()}
    courses = {title: lesson.compute(course, lesson.insa, each) for title, each in runs.items()}
    seeds = 10 if size <= 300 else 3
    means = [lesson.compute(mean_best, lesson.insa, each, seeds) for each in runs.values()]
    lesson.outcome(
        " ".join(map(_about, {c.tenure: c for c in list(courses.values())[:2]}.values())),
        _about_drift(lesson, *list(courses.values())[1:]),
        _about_means(lesson, list(tenures.values()), means, seeds),
    )
    lesson.caption(
        f"**{settings.title} from INSA's schedule, three times.** The line is the makespan of the "
        "schedule that the search is at."
    )
    lesson.draw(tenure_chart(lesson.instance, courses), "tenures", "Tabu tenure")
    if len(set(means)) == 1:
        lesson.no_example("On this instance the three tenures do equally well.")


def _controls(lesson: Lesson) -> Settings:
    """They edit the settings that all pages share, and that a link carries."""
    workspace = lesson.workspace
    shared = workspace.settings
    algorithm = shared.algorithm if shared.algorithm in REPLAYABLE else REPLAYABLE[-1]

    def setting(name: str, value: object) -> dict[str, Any]:
        def store(new: Any) -> None:
            workspace.settings = replace(workspace.settings, **{name: new})

        return bound(f"settings_{name}", value, store)

    first, second = lesson.text.columns(2, gap="xsmall", wrap=False)
    first.number_input("Tenure", 0, MAX_TENURE, **setting("tenure", shared.tenure))
    second.number_input("Seed", 0, LARGEST_SEED, **setting("seed", min(shared.seed, LARGEST_SEED)))
    lesson.text.radio(
        "Algorithm",
        REPLAYABLE,
        format_func=lambda name: ALGORITHMS[name].title,
        horizontal=True,
        label_visibility="collapsed",
        **setting("algorithm", algorithm),
    )
    iterations = iterations_for(lesson.instance)
    return Settings(algorithm, iterations, tenure=shared.tenure, seed=shared.seed)


def _about(course: Course) -> str:
    tenure = f"With tenure {course.tenure:,}"
    if course.distinct == 1:
        return f"{tenure} the search has no move to make."
    if course.trap is None:
        iterations = counted(len(course.visits) - 1, "iteration")
        return f"{tenure} it sees {course.distinct:,} different schedules in {iterations}."
    since, recurring = course.trap
    return (
        f"{tenure} **it cycles**: from iteration {since:,} on, it only repeats "
        f"{counted(recurring, 'schedule')}."
    )


def _about_drift(lesson: Lesson, yours: Course, long: Course) -> str:
    usual, drifted = (_rounded(lesson, fmean(each.makespans)) for each in (yours, long))
    return (
        f"With tenure {long.tenure:,} the schedules on its way average {drifted}, against {usual} "
        "with yours."
    )


def _rounded(lesson: Lesson, mean: float) -> str:
    """With one decimal more than the instance's times have."""
    return lesson.time(round(mean, len(str(lesson.instance.scale))))


def _about_means(lesson: Lesson, tenures: list[int], means: list[float], seeds: int) -> str:
    parts = [
        f"{mark}{_rounded(lesson, mean)} with tenure {tenure:,}{mark}"
        for tenure, mean in zip(tenures, means, strict=True)
        for mark in ["**" if mean == min(means) < max(means) else ""]
    ]
    return (
        f"One run can be luck. Over {seeds} seeds, the best makespan averages {parts[0]}, "
        f"{parts[1]} and {parts[2]}."
    )

"""Step 7: the same search with no tabu memory, a moderate one and a very long one."""

from dataclasses import replace

from fjsst.explain.lessons.tenures import SearchCourse, course, iterations_for, mean_best
from fjsst.io.messages import counted
from fjsst.plots.search.tenures import tenure_chart
from fjsst.solvers.algorithms import REPLAYABLE
from fjsst.solvers.settings import MAX_TENURE, Settings
from fjsst.ui.pages.learn import aspiration
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.controls import bound


def show(lesson: Lesson) -> None:
    if lesson.part({"tenure": "Tenure", "aspiration": "Aspiration"}) == "aspiration":
        aspiration.show(lesson)
        return
    lesson.say(
        "The search always takes its best option, even one that lengthens the schedule. Undoing it "
        "is then **tabu**, or banned, for at least a set number of moves: the **tenure**.\n\n"
        "Too short, and the search goes in circles. Too long, and good moves stay banned."
    )
    lesson.invite("Lower the tenure until the middle chart repeats itself.")
    settings = _tenure_control(lesson)
    size = lesson.instance.n_operations
    tenures = {"None": 0, "Yours": settings.tenure, "Very long": min(max(200, size), MAX_TENURE)}
    searches = {f"{name}: tenure {t:,}": replace(settings, tenure=t) for name, t in tenures.items()}
    courses = {title: lesson.compute(course, lesson.insa, each) for title, each in searches.items()}
    seeds = 10 if size <= 300 else 3
    means = [lesson.compute(mean_best, lesson.insa, each, seeds) for each in searches.values()]
    lesson.outcome(
        " ".join(map(_about, {c.tenure: c for c in list(courses.values())[:2]}.values())),
        _about_means(lesson, list(tenures.values()), means, seeds),
    )
    lesson.caption(f"**{settings.title} three times**: the makespan after each of its moves.")
    lesson.diagram(tenure_chart(lesson.instance, courses), "tenures", "Tabu tenure")
    if len(set(means)) == 1:
        lesson.no_example("On this instance the three tenures do equally well.")


def _tenure_control(lesson: Lesson) -> Settings:
    """It edits the settings that all pages share, and that a link carries."""
    workspace = lesson.workspace
    shared = workspace.settings
    algorithm = shared.algorithm if shared.algorithm in REPLAYABLE else REPLAYABLE[-1]

    def store(tenure: int) -> None:
        workspace.settings = replace(workspace.settings, tenure=tenure)

    options = bound("settings_tenure", shared.tenure, store)
    lesson.text.number_input("Tenure", 0, MAX_TENURE, **options)
    iterations = iterations_for(lesson.instance)
    return Settings(algorithm, iterations, tenure=shared.tenure, seed=shared.seed)


def _about(course: SearchCourse) -> str:
    tenure = f"With tenure {course.tenure:,}"
    if course.distinct == 1:
        return f"{tenure} the search has no move to make."
    if course.trap is None:
        iterations = counted(len(course.visits) - 1, "move")
        return f"{tenure} it sees {course.distinct:,} different schedules in {iterations}."
    since, recurring = course.trap
    return (
        f"{tenure} **it circles**: from move {since:,} on, it repeats "
        f"{counted(recurring, 'schedule')}."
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
    return f"Over {seeds} tries, the best averages {parts[0]}, {parts[1]} and {parts[2]}."

"""The end of step 7: a tabu move that is allowed after all, because it promises a new best."""

from fjsst.explain.lessons.neighbourhoods import aspiration
from fjsst.explain.replay import Candidate, Step
from fjsst.model import analyse
from fjsst.plots.overlays.lesson_marks import goal_line
from fjsst.plots.overlays.moves import draw_moves
from fjsst.plots.overlays.places import where
from fjsst.ui.pages.learn.lesson import Lesson
from fjsst.ui.widgets.text import plain


def show(lesson: Lesson) -> None:
    lesson.say(
        "Tabu keeps the search from old schedules. But a new best cannot be an old one.\n\n"
        "So a tabu move whose estimated makespan is a new best is allowed after all: it is "
        "**aspirated**."
    )
    found = lesson.compute(aspiration, lesson.insa)
    if found is None:
        lesson.no_example("No search was found in which a tabu move gives a new best.")
        return
    _, step = found
    assert step.chosen is not None
    chosen, best = step.chosen, lesson.time(step.best_before)
    barred = [c for c in step.candidates if c.status == "tabu"][:1]
    lesson.invite("Make the aspirated move. Does all end before the green line?")
    made = lesson.recall("made", False)
    lesson.text.button(
        "Take it back" if made else "Make the move",
        on_click=lesson.remember,
        args=("made", not made),
    )
    if made:
        now = lesson.time(step.after.makespan)
        lesson.outcome(f":green[**A new best:**] {now}, against {best}. Strict tabu would miss it.")
    else:
        lesson.outcome(
            f"{_promise(lesson, step, chosen)}, which beats {best}: **aspirated**.",
            *(f"{_promise(lesson, step, c)}: it **stays tabu**." for c in barred),
        )
    schedule = step.after if made else step.ordered
    window = lesson.window(step.ordered, [c.operation for c in (chosen, *barred)])
    lesson.caption(f"**Iteration {step.iteration:,} of a tabu search.**", window)
    figure = lesson.gantt(
        schedule,
        analysis=analyse(schedule, None if made else step.path),
        hide=["jobs", "blocks"],
        highlight=[c.operation for c in (chosen, *barred)],
        window=window,
        horizon=max(step.ordered.makespan, step.best_before),
        cause=chosen.operation,
    )
    if not made:
        draw_moves(figure, schedule, [chosen, *barred])
    features = goal_line(figure, "Best so far:", step.best_before)
    lesson.draw(figure, "gantt", "Aspiration", tools=False, features=features)


def _promise(lesson: Lesson, step: Step, move: Candidate) -> str:
    return (
        f"Taking {lesson.name(move.operation)} to {plain(where(step.ordered, move))} is tabu. "
        f"Its estimate is {lesson.time(move.estimate)}"
    )

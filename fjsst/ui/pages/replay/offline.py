"""A stretch of a replay as one HTML file that needs no network and no server."""

from fjsst.io.reading import describe
from fjsst.plots.gantt.description import describe_chart, describe_shop
from fjsst.plots.templating import templates
from fjsst.ui.pages.replay import film
from fjsst.ui.pages.replay.player import Player
from fjsst.ui.runtime.launch import ASSETS
from fjsst.ui.widgets.searches import run_name

# A page holds this many iterations, or fewer where their schedules would make it too large.
_MOST_ITERATIONS = 100
_MOST_OPERATIONS = 25_000  # over all its iterations


def offline_stretch(player: Player) -> range:
    """The iterations that a page would hold: from the visitor's on, or the run's last ones."""
    count = min(_MOST_ITERATIONS, max(_MOST_OPERATIONS // player.instance.n_operations, 2))
    last = min(player.iteration + count - 1, player.last)
    return range(max(last - count + 1, 1), last + 1)


def offline_replay(player: Player, iterations: range) -> str:
    """It opens at the first of these iterations, with the chosen move."""
    first, last, replay = iterations[0], iterations[-1], player.replay
    data = {
        "run": film.describe_run(replay, "offline", first, last),
        "position": {"iteration": first, "stage": "choice"},
        "stretch": player.stretch(first, len(iterations), whole=True),
    }
    figure = film.film_figure(replay.result.schedule)
    chart = describe_chart([figure], name="Replay", file="replay", features={film.FEATURE: data})
    stretch = f"{run_name(player.settings)}, iterations {first:,} to {last:,}"
    template = templates().get_template("offline.html")
    return template.render(
        title=player.instance.name or "Replay",
        subject=stretch,
        description=f"{stretch}. {describe(player.instance)}",
        data={"shop": describe_shop(player.instance), "chart": chart},
        styles="* { box-sizing: border-box; }" + _asset("stepping.css") + _asset("replay.css"),
        module="replay/offline.js",
    )


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")

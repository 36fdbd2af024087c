"""Links to release 87ef032 are followed whole: the page takes each key, and writes it back."""

from urllib.parse import parse_qsl

import pytest

from tests.ui.driving import settled, visit

PAGES = {
    "": None,
    "Instance": "pages/1_Instance.py",
    "Learn": "pages/2_Learn.py",
    "Replay": "pages/3_Replay.py",
    "What_if": "pages/4_What_if.py",
    "Compare": "pages/5_Compare.py",
    "Experiments": "pages/6_Experiments.py",
}
LINKS = [
    "?sample=teaching&algorithm=ts&iterations=500&tenure=2&seed=3&by=job",
    "?sample=tiny&algorithm=ts2opt&iterations=9&interior_moves=true&block_order=exact",
    "?generate=1&g_jobs=8&g_machines=4&g_seed=3&setups_seed=2&algorithm=insa",
    "Instance?sample=tiny&algorithm=memetic&time_limit=0.5&workers=2",
    "Learn?sample=teaching&step=1&part=insa&placed=4",
    "Learn?sample=teaching&step=2&operation=3&longer=1",
    "Learn?sample=teaching&step=3&draw=5",
    "Learn?sample=teaching&step=4",
    *(
        f"Learn?sample=teaching&step=5&part={part}"
        for part in ("unordered", "worse", "cycle", "missed")
    ),
    "Learn?sample=teaching&step=6",
    "Learn?sample=teaching&step=7&tenure=1",
    *(f"Learn?sample=teaching&step=8&part={part}&draw=12" for part in ("blocks", "move")),
    "Replay?sample=teaching&algorithm=ts&iteration=7&stage=after",
    "Replay?sample=teaching&algorithm=ts2opt&iterations=50&iteration=2&stage=before",
    "What_if?sample=tiny&operation=2&order=1.4.5-3.2.6",
    "Experiments?experiment=sweep&instances=samples&algorithms=ts,exact&tenures=1,3&seeds=2"
    "&run_iterations=100&run_ms=10",
]


@pytest.mark.parametrize("link", LINKS)
def test_a_released_link(link):
    page, _, query = link.partition("?")
    keys = dict(parse_qsl(query))
    app = settled(visit(PAGES[page], **keys))
    assert not [box.value for box in (*app.warning, *app.error) if "link" in box.value]
    written = {key: "".join(value) for key, value in app.query_params.items()}
    assert keys.items() <= written.items()


def test_a_link_to_the_differences():
    app = settled(visit(PAGES["Compare"], sample="tiny", view="differences"))
    app = settled(app.button(key="run_three").click().run())
    assert "".join(app.query_params["view"]) == "differences"

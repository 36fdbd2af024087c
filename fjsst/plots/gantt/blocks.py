"""A numbered bracket over each block: heavy over its first and last, dotted over its interior."""

from fjsst.model import Analysis, Block
from fjsst.plots import theme
from fjsst.plots.gantt.geometry import BAR_HEIGHT, Box
from fjsst.plots.gantt.scene import Scene, Trace, lines, points
from fjsst.plots.time_axis import with_unit

_MOST_NUMBERED = 60  # with more blocks in view, only the wide ones have room for a number


def block_traces(scene: Scene, analysis: Analysis, role_words: bool) -> list[Trace]:
    if scene.by == "job":  # a block spans several lanes, so each operation carries the number
        places = [(block, scene.boxes[v]) for block in analysis.blocks for v in block.operations]
        return [_numbers(scene, places)]
    spans = [(block, _span(scene, block.first, block.last)) for block in analysis.blocks]
    words = _role_words(scene, analysis) if role_words else []
    return [*_brackets(scene, spans), *words, _numbers(scene, spans)]


def _span(scene: Scene, first: int, last: int) -> Box:
    return scene.boxes[first]._replace(end=scene.boxes[last].end)


def _level(scene: Scene, box: Box) -> float:
    return box.top - min(11 / scene.lane_pixels, (1 - BAR_HEIGHT) / 2)


def _brackets(scene: Scene, spans: list[tuple[Block, Box]]) -> list[Trace]:
    ends, middles = [], []
    for block, span in spans:
        level = _level(scene, span)
        foot = level + (span.top - level) * 0.65
        first, last = scene.boxes[block.first], scene.boxes[block.last]
        first_end, last_start = (first.end, last.start) if block.interior else (span.middle,) * 2
        ends.append([(span.start, foot), (span.start, level), (first_end, level)])
        ends.append([(last_start, level), (span.end, level), (span.end, foot)])
        if block.interior:
            middles.append([(first_end, level), (last_start, level)])
    width = 1.5 if scene.crowded else 3 if scene.lane_pixels >= 60 else 2.4
    solid = {"color": theme.ACCENT, "width": width}
    dotted = {"color": theme.ACCENT, "width": width * 0.65, "dash": "2px,3px"}
    return [
        lines(paths, name, line=line, showlegend=True, legendgroup="blocks")
        for paths, name, line in ((ends, "First and last", solid), (middles, "Interior", dotted))
        if paths
    ]


def _role_words(scene: Scene, analysis: Analysis) -> list[Trace]:
    if not scene.roomy:
        return []
    words = []
    for block in analysis.blocks:
        if block.first != block.last:
            words += [("first", scene.boxes[block.first]), ("last", scene.boxes[block.last])]
        if block.interior:
            words.append(("interior", _span(scene, block.interior[0], block.interior[-1])))
    fitting = [(word, box) for word, box in words if scene.pixels(box) >= 5 * len(word)]
    return [
        points(
            [(box.middle, box.bottom + 9 / scene.lane_pixels) for _, box in fitting],
            "block roles",
            mode="text",
            text=[word for word, _ in fitting],
            textfont={"size": 12, "color": theme.ACCENT},
            legendgroup="blocks",
        )
    ]


def _numbers(scene: Scene, places: list[tuple[Block, Box]]) -> Trace:
    if sum(scene.in_view(box) for _, box in places) > _MOST_NUMBERED:
        places = [(block, box) for block, box in places if scene.pixels(box) >= 12]
    places = [(block, scene.visible_part(box)) for block, box in places]
    size = 19 if scene.lane_pixels >= 60 else 16 if scene.lane_pixels >= 42 else 14
    return points(
        [(box.middle, _level(scene, box)) for _, box in places],
        "Block",
        mode="markers+text",
        text=[str(block.number) for block, _ in places],
        textfont={"size": size * 0.68, "color": theme.PAPER, "weight": 700},
        marker={
            "size": [size + 4 * (block.number > 99) for block, _ in places],
            "color": theme.ACCENT,
            "opacity": 1,
            "line": {"width": 0},
        },
        hovertext=[_hover_text(scene, block) for block, _ in places],
        hoverinfo="text",
        showlegend=True,
        legendgroup="blocks",
    )


def _hover_text(scene: Scene, block: Block) -> str:
    instance = scene.instance
    setups = instance.to_time(scene.schedule.setup_ticks[list(block.operations[1:])].sum())
    work = scene.time(scene.schedule.duration_ticks[list(block.operations)].sum())
    title = f"<b>Block {block.number}</b> on {theme.escape(instance.machines[block.machine])}"
    if block.first == block.last:
        return f"{title}<br>One operation: {scene.labels[block.first]}"
    return (
        f"{title}<br>First {scene.labels[block.first]}, {len(block.interior)} interior, "
        f"last {scene.labels[block.last]}<br>"
        f"Work {work} + setups {theme.escape(with_unit(instance, setups))}"
    )

"""A dialog with an upload's own cells, the role above each column, and any open question."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from html import escape
from itertools import islice

import streamlit as st

from fjsst.io import Reading
from fjsst.io.mapping import ANY_TABLE, FileMapping, Question, dumps
from fjsst.io.messages import counted
from fjsst.io.reading import Columns
from fjsst.io.tables.propose.proposal import IN_QUESTION
from fjsst.io.tables.roles import COLUMN_ROLES, TABLE_ROLES
from fjsst.model import FjsstError, Instance, Operation
from fjsst.model.times import format_time
from fjsst.ui.session.upload import Upload
from fjsst.ui.widgets.text import plain

_KEY = "mapping_draft"
_MOST_COLUMNS = 24  # shown of a table; a wide one's further machines keep their role
_MOST_STEPS, _MOST_MACHINES = 6, 3  # shown of the first job
_PREVIEW_BYTES = 300_000  # up to here, reading once for each answer is quick enough
_COLUMN_WIDTH, _COLUMNS_IN_VIEW = 172, 6


@dataclass
class _MappingDraft:
    """The upload as it is being changed. Nothing is opened until the visitor says so."""

    history: list[Upload]
    changes: int = 0  # in the widgets' keys, so that they show what a change has led to
    previews: list[str] = field(default_factory=list)
    is_open: bool = True
    shown: str = ""  # the table in view

    @property
    def upload(self) -> Upload:
        return self.history[-1]

    def choose(self, change: FileMapping) -> None:
        self.history.append(self.upload.choosing(change))
        self._changed()

    def undo(self) -> None:
        del self.history[max(len(self.history) - 1, 1) :]
        self._changed()

    def _changed(self) -> None:
        self.changes, self.previews = self.changes + 1, []


def edit_mapping(upload: Upload) -> None:
    """A stray click closes the dialog, so the answers given for this upload are kept."""
    draft = st.session_state.get(_KEY)
    if draft and draft.history[0] is upload:
        draft.is_open = True
    else:
        st.session_state[_KEY] = _MappingDraft([upload])


def forget_mapping() -> None:
    st.session_state.pop(_KEY, None)


def mapping_dialog(finish: Callable[[Upload], None]) -> None:
    """Show the dialog, if `edit_mapping` has asked for it."""
    if (draft := st.session_state.get(_KEY)) and draft.is_open:
        _dialog(draft, finish)


def _close() -> None:
    if draft := st.session_state.get(_KEY):
        draft.is_open = False


@st.dialog("What does each column hold?", width="large", on_dismiss=_close)
def _dialog(draft: _MappingDraft, finish: Callable[[Upload], None]) -> None:
    upload = draft.upload
    question = next(iter(upload.questions), None)
    if upload.tables:
        _cells(draft, question)
    if question:
        _question(draft, question)
    elif upload.reading:
        st.container(key="first_job").success(
            f"{plain(upload.reading.summary)}  \n{_first_job(upload.reading)}",
            icon=":material/check_circle:",
        )
    else:
        st.warning(plain(upload.outcome), icon=":material/warning:")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if reading := upload.reading:
            if st.button("Open", key="open_mapped", type="primary"):
                finish(upload)
                st.rerun()
            st.download_button(
                "Save mapping",
                dumps(reading.mapping),
                "mapping.json",
                "application/json",
                on_click="ignore",
                help="Upload it together with the next export, and nothing is asked again.",
            )
        if len(draft.history) > 1:
            st.button("Undo", key="undo_mapping", on_click=draft.undo, type="tertiary")
        st.space("stretch")
        if reading:
            _start_date(draft, reading.instance.start_date, "Start date, for dates in the tables")


def _question(draft: _MappingDraft, question: Question) -> None:
    upload = draft.upload
    with st.container(key="question", border=True, gap="xsmall"):
        more = len(upload.questions) - 1
        st.caption(
            plain(question.place) + f" · {counted(more, 'more question')} after this" * bool(more)
        )
        st.markdown(f":material/help: **{plain(question.text)}**")
        if example := question.answers[0].change.settings.get("start_date"):
            suggested = datetime.fromisoformat(example)
            field, button = st.columns([2, 3], vertical_alignment="bottom")
            chosen = field.datetime_input(
                "Start date", suggested, key=f"asked_date_{draft.changes}"
            )
            change = FileMapping(settings={"start_date": chosen.isoformat()})
            button.button("Start then", key="answer_0", on_click=draft.choose, args=(change,))
            return
        if not draft.previews:
            small = sum(len(file.data) for file in upload.files) <= _PREVIEW_BYTES
            draft.previews = [
                _first_job(upload.choosing(answer.change).preview())
                if small or not position
                else ""
                for position, answer in enumerate(question.answers)
            ]
        for position, (meaning, change) in enumerate(question.answers):
            button, preview = st.columns([2, 3], vertical_alignment="center")
            button.button(
                plain(meaning),
                key=f"answer_{position}",
                on_click=draft.choose,
                args=(change,),
                width="stretch",
            )
            preview.markdown(draft.previews[position])


def _start_date(draft: _MappingDraft, start: datetime | None, label: str) -> None:
    key = f"start_date_{draft.changes}"

    def chosen() -> None:
        if moment := st.session_state[key]:
            draft.choose(FileMapping(settings={"start_date": moment.isoformat()}))

    naive = start and start.replace(tzinfo=None)
    st.datetime_input(label, naive, key=key, on_change=chosen, width=260)


def _cells(draft: _MappingDraft, question: Question | None) -> None:
    tables = {table.name: table for table in draft.upload.tables}
    name = question.table if question and question.table in tables else draft.shown
    name = name if name in tables else next(iter(tables))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(tables) > 1:
            name = st.selectbox(
                "Table", tables, list(tables).index(name), key=f"table_{draft.changes}", width=240
            )
        table, draft.shown = tables[name], name
        _role_box(
            draft,
            "It holds" if len(tables) > 1 else f"{plain(name)} holds",
            {role: f"{role.capitalize()}: {meaning}" for role, meaning in TABLE_ROLES.items()},
            table.table,
            f"table_role_{list(tables).index(name)}",
            lambda role: FileMapping(tables={name: role}),
            table.reason,
        )
    asked = question.column if question and question.table == name else None
    shown = sorted({*range(min(len(table.headers), _MOST_COLUMNS)), asked or 0})
    if asked and asked >= _COLUMNS_IN_VIEW:  # beside the first, where it needs no scrolling
        shown.insert(1, shown.pop(shown.index(asked)))
    with st.container(key="cells", horizontal=True, wrap=False, gap="xxsmall"):
        for column in shown:
            with st.container(width=_COLUMN_WIDTH, gap="xxsmall"):
                _column(draft, table, column, column == asked)
    if rest := len(table.headers) - len(shown):
        st.caption(f"The other {counted(rest, 'column')} stay as they are.")


def _column(draft: _MappingDraft, table: Columns, column: int, asked: bool) -> None:
    header, role = table.headers[column], table.roles[column]
    roles = COLUMN_ROLES.get(table.table, {})
    with st.container(key=f"role_{table.table.replace(' ', '_')}_{column}"):
        _role_box(
            draft,
            plain(header),
            {role: role.capitalize() for role in roles},
            None if table.evidence[column] == IN_QUESTION else role,
            f"column_role_{table.name}_{column}",
            lambda role: FileMapping(columns={ANY_TABLE: {f"{table.name}:{header}": role}}),
        )
    why = f"{roles.get(role, 'not used').capitalize()}. {table.evidence[column]}"
    cells = "".join(f"<div>{escape(row[column]) or '&nbsp;'}</div>" for row in table.cells)
    kind = "asked" if asked else "used" if role else "unused"
    st.html(
        f'<div class="fjsst-cells {kind}" title="{escape(why)}">'
        f"<b>{escape(header)}</b>{cells}</div>"
    )


def _role_box(
    draft: _MappingDraft,
    label: str,
    titles: dict[str, str],
    role: str | None,
    key: str,
    change: Callable[[str], FileMapping],
    reason: str | None = None,
) -> None:
    """A table's box has its label and its `reason`; a column's has the header below it."""
    options, key = ["", *titles], f"{key}_{draft.changes}"
    st.selectbox(
        label,
        options,
        None if role is None else options.index(role),
        lambda option: titles.get(option, "Ignore"),
        key=key,
        on_change=lambda: draft.choose(change(st.session_state[key] or "")),
        placeholder="?",
        help=reason and plain(reason),
        label_visibility="collapsed" if reason is None else "visible",
    )


def _first_job(outcome: Reading | FjsstError) -> str:
    """The first job as it was understood, in Markdown."""
    if not isinstance(outcome, Reading):
        return f":gray[{plain(str(outcome).splitlines()[0])}]"
    instance = outcome.instance
    job = instance.jobs[0]
    steps = [_step(instance, operation) for operation in job.operations[:_MOST_STEPS]]
    if rest := len(job.operations) - len(steps):
        steps.append(f"{rest} more")
    facts = {
        "released at": job.release or None,
        "due at": job.due,
        "weight": None if job.weight == 1 else job.weight,
    }
    extras = "".join(f"; {what} {format_time(n)}" for what, n in facts.items() if n is not None)
    return f"First job, **{plain(job.name)}**: {plain(' → '.join(steps) + extras)}"


def _step(instance: Instance, operation: Operation) -> str:
    def length(time: float) -> str:
        return f"{format_time(round(time, 2))} {instance.time_unit}".rstrip()

    choices = [
        f"{length(duration)} on {instance.machines[m]}"
        + (f" (setup {length(operation.setups[m])})" if m in operation.setups else "")
        for m, duration in islice(operation.durations.items(), _MOST_MACHINES)
    ]
    choices += ["…"] * (len(operation.durations) > _MOST_MACHINES)
    return " or ".join(choices) + f", wait {length(operation.wait)}" * bool(operation.wait)

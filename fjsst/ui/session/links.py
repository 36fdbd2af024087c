"""Links that open the same picture: the instance's source, the settings and a page's own keys.

?sample=teaching&algorithm=ts&tenure=8&step=3        ?generate=1&g_jobs=12&setups_seed=1
"""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar, get_args, get_type_hints
from urllib.parse import urlencode

import streamlit as st

from fjsst.io import GeneratorSettings
from fjsst.model import FjsstError, InputError
from fjsst.solvers.settings import MAX_SEED, Settings
from fjsst.ui.session.objectives import serving_objective
from fjsst.ui.session.source import Source
from fjsst.ui.session.workspace import OPENING_SETTINGS, Workspace, get_workspace
from fjsst.ui.widgets.notices import notify, withdraw_offer

T = TypeVar("T")
Word = TypeVar("Word", bound=str)

_GENERATOR_PREFIX = "g_"
_KEY = "link"
_LONGEST_VALUE = 100


@dataclasses.dataclass
class _LinkState:
    page: str
    default: Source  # what a link to this page opens if it names no instance
    arrived_with: dict[str, str]
    page_keys: dict[str, str] = dataclasses.field(default_factory=dict)
    written: dict[str, str] | None = None


def arrive(page: str, workspace: Workspace, default: Source) -> bool:
    """Follow the link that opened this session; later, only a page's own keys are read.

    Returns whether the visitor has just come to this page.
    """
    state = st.session_state.get(_KEY)
    if state is not None and state.page == page:
        return False
    if state is not None:
        withdraw_offer()
    query = st.query_params.to_dict()
    if state is None and query:
        with _followed_in_part():
            if (source := source_from(query)) and source != workspace.source:
                workspace.open(source)
            workspace.chosen |= source is not None
        with _followed_in_part():
            workspace.settings = settings_from(query)
    st.session_state[_KEY] = _LinkState(page, default, query)
    return True


def number(key: str, default: int, least: int, most: int) -> int:
    """A page's whole number from the link it was opened by, or `default`."""
    return _page_key(key, default, range(least, most + 1), f"from {least} to {most:,}")


def choice(key: str, default: Word, choices: Sequence[Word]) -> Word:
    """A page's word from the link it was opened by, or `default`."""
    return _page_key(key, default, choices, f"one of {', '.join(choices)}")


def text(key: str, default: str) -> str:
    """A page's free text from the link it was opened by, or `default`. The page checks it."""
    return st.session_state[_KEY].arrived_with.get(key, default)[:_LONGEST_VALUE]


def share(**page_keys: object) -> None:
    """Put a page's own keys, such as `step=3`, in its link. None leaves a key out."""
    state = st.session_state[_KEY]
    state.page_keys = {key: str(value) for key, value in page_keys.items() if value is not None}
    show_in_address_bar(get_workspace())


def show_in_address_bar(workspace: Workspace) -> None:
    """So that reloading keeps the picture. The page's default is left out, unless chosen."""
    state = st.session_state[_KEY]
    implied = workspace.source == state.default and not workspace.chosen
    query = query_for(None if implied else workspace.source, workspace.settings)
    if (query := query | state.page_keys) != state.written:
        state.written = query
        if query != st.query_params.to_dict():
            st.query_params.from_dict(query)


def copy_control(workspace: Workspace) -> None:
    query = query_for(workspace.source, workspace.settings) | st.session_state[_KEY].page_keys
    with st.popover("Copy link", icon=":material/link:", type="tertiary"):
        st.code(f"{st.context.url or ''}?{urlencode(query)}", language=None, wrap_lines=True)
        if workspace.source.own:
            st.caption("A link carries the settings but not your own instance: send its file too.")
        else:
            st.caption(
                "It opens this page with the same instance and settings. An iteration limit "
                "gives everyone the same schedule; a time limit may not."
            )


def query_for(source: Source | None, settings: Settings) -> dict[str, str]:
    query: dict[str, str] = {}
    if source and source.sample:
        query["sample"] = source.sample
    elif source and source.generator:
        query |= {"generate": "1", **_written(source.generator, _GENERATOR_PREFIX)}
    if source and not source.own and source.setups_seed is not None:
        query["setups_seed"] = str(source.setups_seed)
    if source and not source.own and source.plain:
        query["plain"] = "1"
    if settings != OPENING_SETTINGS:
        query |= {"algorithm": settings.algorithm, **_written(settings)}
        if settings.threads > 1:  # the default is the host's cores, and the result depends on it
            query["workers"] = str(settings.threads)
    return query


def source_from(query: Mapping[str, str]) -> Source | None:
    seed = _parsed("setups_seed", query["setups_seed"], int) if "setups_seed" in query else None
    if seed is not None and not 0 <= seed <= MAX_SEED:
        raise InputError(f"setups_seed must be from 0 to {MAX_SEED:,}.")
    if "sample" in query:
        plain = _parsed("plain", query.get("plain", "0"), bool)
        return Source(sample=query["sample"], setups_seed=seed, plain=plain)
    generator = _read(GeneratorSettings, query, _GENERATOR_PREFIX)
    if generator or "generate" in query:
        return Source(generator=GeneratorSettings(**generator), setups_seed=seed)
    return None


def settings_from(query: Mapping[str, str]) -> Settings:
    given = _read(Settings, query)
    if "algorithm" in given:
        return Settings(**given)
    return serving_objective(dataclasses.replace(OPENING_SETTINGS, **given))


def _written(settings: Any, prefix: str = "") -> dict[str, str]:
    """The fields of a dataclass that differ from their defaults."""
    return {
        prefix + field.name: ",".join(value) if isinstance(value, tuple) else str(value).lower()
        for field in dataclasses.fields(settings)
        if (value := getattr(settings, field.name)) != field.default
    }


def _read(kind: type, query: Mapping[str, str], prefix: str = "") -> dict[str, Any]:
    return {
        name: _parsed(prefix + name, query[prefix + name], hint)
        for name, hint in get_type_hints(kind).items()
        if prefix + name in query
    }


def _parsed(key: str, text: str, hint: Any) -> Any:
    """A value of the type `hint`. Whether it is in range is for its dataclass to say."""
    if len(text) > _LONGEST_VALUE:
        raise InputError(f"The value of {key} is too long.")
    if type(None) in get_args(hint):
        hint = get_args(hint)[0]
    try:
        if hint is bool:
            return {"true": True, "1": True, "false": False, "0": False}[text.lower()]
        return hint(text) if hint in (int, float) else text
    except (ValueError, KeyError):
        wanted = {int: "a whole number", float: "a number", bool: "true or false"}[hint]
        raise InputError(f"{key} must be {wanted}, not {text!r}.") from None


def _page_key(key: str, default: T, allowed: Sequence[Any], described: str) -> T:
    arrived_with = st.session_state[_KEY].arrived_with
    if key not in arrived_with:
        return default
    with _followed_in_part():
        given = arrived_with.pop(key)  # a bad value is complained of once
        value = _parsed(key, given, type(default))
        if value not in allowed:
            raise InputError(f"{key} must be {described}, not {given!r}.")
        arrived_with[key] = given
        return value
    return default


@contextmanager
def _followed_in_part() -> Iterator[None]:
    try:
        yield
    except FjsstError as error:
        notify(f"Part of this link was ignored: {error}")

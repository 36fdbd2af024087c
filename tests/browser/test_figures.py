"""Figures for a paper, and the Compare page on paper."""

import re
import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from fjsst.plots import theme
from tests.browser.gantt import saved_figure


def colours(svg):
    """As red, green and blue."""
    found = {tuple(bytes.fromhex(code)) for code in re.findall(r'="#(\w{6})"', svg.decode())}
    drawn = re.sub(r'<rect class="scrollbar".*?>', "", svg.decode())  # a legend's, of no width
    triples = re.findall(r"rgb\((\d+), (\d+), (\d+)\)", drawn)
    return found | {tuple(map(int, triple)) for triple in triples}


def points_per_pixel(svg):
    root = ElementTree.fromstring(svg)
    across = float(root.get("viewBox").split()[2])
    return float(root.get("width").removesuffix("mm")) / across * 72 / 25.4


def test_a_dark_page_saves_and_prints_light_figures_of_a_chosen_size(visitor, server):
    app = visitor(server, dark=True).open("Compare", sample="teaching", iterations=50)
    on_screen, dark = app.bars(), tuple(bytes.fromhex(theme.DARK[theme.PAPER][1:]))
    for key in ("gantt", "by_iteration"):
        svg = saved_figure(app.widget(key), Width=120, Height=140, Font=9)
        root = ElementTree.fromstring(svg)
        assert (root.get("width"), root.get("height")) == ("120mm", "140mm")
        *_, across, down = map(float, root.get("viewBox").split())
        assert across / down == pytest.approx(120 / 140, rel=0.01)
        assert 13 * points_per_pixel(svg) == pytest.approx(9, rel=0.01)  # the ticks' size
        assert b"TS_2OPT" in svg
        assert (255, 255, 255) in colours(svg)
        assert dark not in colours(svg)
        assert any(len(set(colour)) > 1 for colour in colours(svg))
        grey = saved_figure(app.widget(key), grey=True)
        assert not [colour for colour in colours(grey) if len(set(colour)) > 1], key
    png = saved_figure(app.widget("gantt"), "PNG", Width=127, Height=254)
    assert struct.unpack(">II", png[16:24]) == (1500, 3000)

    app.press("SVG").page.get_by_label("Height").fill("30")
    expect(app.page.get_by_role("dialog").get_by_role("alert")).to_contain_text("do not fit")
    app.page.keyboard.press("Escape")
    assert app.idle().bars() == on_screen

    sheet = app.plot("by_iteration").locator(".main-svg").first
    background = "node => node.style.backgroundColor"
    printing = f"node => (dispatchEvent(new Event('beforeprint')), ({background})(node))"
    assert sheet.evaluate(printing) == "rgb(255, 255, 255)"
    app.page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(sheet).to_have_css("background-color", f"rgb{dark}")

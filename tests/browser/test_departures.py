from playwright.sync_api import expect

# The app's own watcher, under a page that counts what the server holds for all visitors.
PAGE = """
import threading, weakref
import streamlit as st
from streamlit.runtime import Runtime
from fjsst import Settings, generate
from fjsst.ui.runtime import departures, host, launch, tasks

@st.cache_resource
def instances():
    launch.set_up_process()
    threading.Thread(target=departures.watch_departures, daemon=True).start()
    return weakref.WeakSet()

held = instances()
if st.file_uploader("File") and "shop" not in st.session_state:
    st.session_state["shop"] = shop = generate(jobs=2)
    held.add(tasks.solve_now(shop, Settings("insa")).schedule.instance)

@st.fragment(run_every=0.2)
def count():
    uploads = Runtime.instance().uploaded_file_mgr.file_storage
    st.container(key="held").text(f"{len(held)} instances, {sum(map(len, uploads.values()))} files")

count()
"""


def test_a_departed_visitors_instance_result_and_upload_are_freed(fresh_app, tmp_path):
    (script := tmp_path / "page.py").write_text(PAGE)
    stayer = fresh_app(script=script, env={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "4"})
    leaver = stayer.new_tab()
    for tab in (stayer, leaver):
        tab.page.goto(tab.url)
    leaver.page.locator("input[type=file]").set_input_files(script)
    expect(stayer.widget("held")).to_have_text("1 instances, 1 files")
    leaver.page.close()
    expect(stayer.widget("held")).to_have_text("0 instances, 0 files")

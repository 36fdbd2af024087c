import streamlit as st

from fjsst.ui.runtime.feeds import FEED_ROUTE
from fjsst.ui.runtime.launch import serving, show

if __name__ == "__main__":
    show("Solve")
else:  # `streamlit run` finds this line, and imports the file once before it takes any request
    app = st.App(__file__, lifespan=serving, routes=[FEED_ROUTE])

"""The Streamlit app: a module per page, shared widgets, and one workspace per visitor."""

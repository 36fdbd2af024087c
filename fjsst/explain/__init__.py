"""Why a search or an edit does what it does: replay, editing, cycles and the lessons' cases."""

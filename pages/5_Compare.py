from fjsst.ui.compare.page import show

show()

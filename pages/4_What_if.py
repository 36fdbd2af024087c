from fjsst.ui.launch import show

show("What if")

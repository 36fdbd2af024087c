from fjsst.ui.runtime.launch import show

show("Solve")

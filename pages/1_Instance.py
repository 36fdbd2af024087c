from fjsst.ui.launch import show

show("Instance")

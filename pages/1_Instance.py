from fjsst.ui import instance

instance.show()

from fjsst.ui import learn

learn.show()

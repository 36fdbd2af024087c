from fjsst.ui import experiments

experiments.show()

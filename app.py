from fjsst.ui import solve

solve.show()

from fjsst.ui.what_if import page

page.show()

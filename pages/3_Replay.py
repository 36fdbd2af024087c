from fjsst.ui.replay import page

page.show()

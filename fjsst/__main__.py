import sys

from fjsst.cli import main

sys.exit(main())

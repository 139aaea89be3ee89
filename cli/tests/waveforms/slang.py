"""slang's command line, which its Python package lacks."""

import shlex
import sys

from pyslang.driver import Driver

driver = Driver()
driver.addStandardArgs()
is_ready = driver.parseCommandLine(shlex.join(sys.argv)) and driver.processOptions()
sys.exit(not (is_ready and driver.parseAllSources() and driver.runFullCompilation(quiet=True)))

from pathlib import Path

import environ

from cwrportal.home import data_folder

env = environ.Env()
HOME = data_folder()
PACKAGE = Path(__file__).parents[1]

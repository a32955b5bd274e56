"""The code behind the scripts in utils/."""

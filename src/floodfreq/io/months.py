"""The names of the months, in English, Scandinavian and German. Light to import."""

_MONTH_NAMES = (
    "jan january januar januari|feb february februar februari|mar march mars märz mär mrz|apr april|"
    "may mai maj|jun june juni|jul july juli|aug august augusti|sep sept september|oct october okt oktober|"
    "nov november|dec december des desember dez dezember"
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}


def month_number(name: str) -> int:
    """1 to 12, or 0 for a word that is no month."""
    return _MONTHS.get(name.lower(), 0)

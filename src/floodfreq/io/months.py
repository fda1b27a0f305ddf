"""The names of the months, in the languages of western Europe. Light to import."""

_MONTH_NAMES = (
    "jan january januar januari janv janvier ene enero|feb february februar februari fev févr février febrero|"
    "mar march mars märz mär mrz marzo|apr april avr avril abr abril|may mai maj mayo|jun june juni juin junio|"
    "jul july juli juil juillet julio|aug august augusti août ago agosto|sep sept september set septembre septiembre|"
    "oct october okt oktober out octobre octubre|nov november novembre noviembre|"
    "dec december des desember dez dezember déc décembre dic diciembre"
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}


def month_number(name: str) -> int:
    """1 to 12, or 0 for a word that is no month."""
    return _MONTHS.get(name.lower(), 0)

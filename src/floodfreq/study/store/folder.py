"""The layout of a results folder. Its paths are written with forward slashes on every system, as Snakemake's are."""

REPORT = "report.html"
CHANGES = "changes.csv"
MODELS = "models"
WORK = "work"
INVENTORY = "work/inventory.json"
PROVENANCE = "work/provenance"
PARSED_STATIONS = "work/parsed"
RECEIPTS = "work/receipts"
SNAKEMAKE_LOG = "logs/snakemake.log"


def table_path(name: str) -> str:
    return f"tables/{name}.csv"


def figure_path(name: str) -> str:
    return f"figures/{name}.png"


def model_path(name: str) -> str:
    return f"{MODELS}/{name}.npz"

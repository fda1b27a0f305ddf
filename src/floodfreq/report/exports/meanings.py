"""What the numbers in an exported file are."""

from floodfreq.report.results import PageContext

SYNTHETIC_WARNING = "The data are synthetic. Use no number for design."


def flood_meanings(context: PageContext) -> dict[str, str]:
    """By the start of a column's name."""
    return {
        "design": "The flood to design with.",
        "estimate": "At a station, or carried from one, the flood to design with. At a site that a region predicts it "
        "is the centre of the interval, leaves out the model's own error, and is not for design.",
        "lower": f"The lower bound of the estimate's {context.interval:.0%} interval.",
        "upper": f"The upper bound of the estimate's {context.interval:.0%} interval.",
        "predictive": "The flood that is exceeded as often as its return period says, once the error of the model or "
        "the transfer is counted in.",
        "climate": f"With an allowance for climate change: {context.climate_name}.",
    }

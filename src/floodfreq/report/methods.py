"""A paragraph on this study's methods, for a design report, with its references."""

from collections.abc import Iterable

from floodfreq import __version__
from floodfreq.errors import count_of
from floodfreq.report.names import REFERENCES, source_text, the
from floodfreq.report.results import PageContext, Tables

# The tables whose models the paragraph lists, and the sentence for each.
_SENTENCES = {
    "return_levels": "Frequency curves at the gauges were estimated by {}.",
    "cv_scores": "For ungauged sites, cross-validation on held-out stations compared {}.",
    "bivariate_fits": "Flood peak, volume and duration were analysed jointly with {}.",
}


def _listed(texts: Iterable[str]) -> str:
    *others, last = texts
    return f"{', '.join(others)} and {last}" if others else last


def methods_text(tables: Tables, context: PageContext) -> tuple[str, list[str]]:
    """The paragraph, and the references that its numbers in brackets point to."""
    references: list[str] = []

    def cited(model: str) -> str:
        if model not in REFERENCES:
            return the(model)
        if REFERENCES[model] not in references:
            references.append(REFERENCES[model])
        return f"{the(model)} [{references.index(REFERENCES[model]) + 1}]"

    sentences = [f"The analysis was made with floodfreq {__version__}."]
    if len(tables.get("annual_maxima", ())):
        maxima = tables["annual_maxima"]
        durations = _listed(f"{hours:g} h" if hours else "the peak" for hours in sorted(set(maxima["duration_h"])))
        years = count_of(len(maxima.drop_duplicates(["station", "year"])), "year")
        stations = count_of(maxima["station"].nunique(), "station")
        sentences.append(f"It rests on the screened annual maxima of {durations}, in {years} of record at {stations}.")
    for name, sentence in _SENTENCES.items():
        if len(tables.get(name, ())):
            sentences.append(sentence.format(_listed(map(cited, tables[name]["model"].unique()))))
    if len(tables.get("design_floods", ())):
        sources = tables["design_floods"].drop_duplicates("station")["source"].value_counts()
        where = "At most stations the" if len(sources) > 1 else "The"
        sentences.append(source_text(sources.index[0]).replace("They", f"{where} design floods", 1))
    if "climate_factor" in tables.get("design_floods", ()):
        sentences.append(f"An allowance for climate change is given beside them: {context.climate_name}.")
    sentences.append(f"Intervals hold the true flood with a probability of {context.interval:.0%}.")
    return " ".join(sentences), references

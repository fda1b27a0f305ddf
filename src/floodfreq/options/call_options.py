"""The options that are no key of the analysis: further inputs, and choices that only a command has."""

from floodfreq.atsite.models import BULLETIN_17C, MODELS, PEAK_FROM_DAILY, QDF_MODELS, TREND
from floodfreq.options.atsite_keys import OF_POSTERIORS
from floodfreq.options.definition import FIT, FIT_REGION, MAXIMA, PREDICT, Option
from floodfreq.options.record_keys import WITH_RATINGS

HISTORY = Option(
    "history",
    "Tables of floods from before or outside the gauged record.",
    (FIT,),
    "HISTORY",
    key="history",
    is_path=True,
    is_repeatable=True,
)
COVARIATES = Option(
    "covariates",
    "A table with `year` and what the floods of `gev_trend` follow.",
    (FIT,),
    "TABLE",
    key="covariates",
    needs=(TREND,),
    is_path=True,
)
RATINGS = Option(
    "ratings",
    "A table of the errors of the rating curves: `first_year`, `last_year`, `error`, and perhaps `above_m3s`, `rating` "
    "and `station`.",
    (FIT,),
    "FILE",
    key="ratings",
    needs=WITH_RATINGS,
    is_path=True,
)
RECORD_DRAWS = Option(
    "record_draws",
    "A table with a column for each draw of the whole record or of its maxima, as rating software gives.",
    (FIT,),
    "FILE",
    key="record_draws",
    needs=WITH_RATINGS,
    is_path=True,
)
EXTEND_FROM = Option(
    "extend_from",
    "A neighbour's longer record or maxima, from which the Bayesian fits and `bulletin17c` extend this one.",
    (FIT,),
    "LONGER_FILE",
    key="record.extend_from",
    needs=(*OF_POSTERIORS, PEAK_FROM_DAILY, BULLETIN_17C),
    is_path=True,
    is_repeatable=True,
)

CALL_OPTIONS = (
    Option(
        "model",
        f"One or several of {', '.join(f'`{name}`' for name in [*MODELS, *QDF_MODELS])}.",
        (FIT,),
        "NAME",
        default="`gev`, or `bulletin17c` for a PeakFQ project",
        key="atsite.models",
    ),
    Option(
        "model",
        "One of the stored regional models.",
        (PREDICT,),
        "NAME",
        default="the best in cross-validation that the descriptors allow",
    ),
    Option(
        "model", "A regional model, such as `ensemble`, `gam` or `index_flood`.", (FIT_REGION,), default="`ensemble`"
    ),
    HISTORY,
    COVARIATES,
    RATINGS,
    RECORD_DRAWS,
    EXTEND_FROM,
    Option(
        "area",
        "The catchment's area in km². It converts units such as mm/day, checks the size of the floods, and serves the "
        "published priors, the peaks from daily floods, a region and a transfer.",
        (MAXIMA, FIT),
        "KM2",
        key="area_km2 in the catchments table",
    ),
    Option(
        "regional",
        "A ready-made region such as `usa`, a fitted region or a study's results folder, whose prediction is weighed "
        "with the record.",
        (FIT,),
        "RESULTS",
        is_path=True,
    ),
    Option("site", "For that, a table with the catchment's descriptors and `area_km2`.", (FIT,), "SITES", is_path=True),
    Option("at", "For that, in place of the table: the gauge's longitude and latitude, in degrees.", (FIT,), "LON,LAT"),
    Option(
        "regional_model",
        "For that, one of the stored regional models.",
        (FIT,),
        "NAME",
        default="the best that the descriptors allow",
    ),
    Option("area", "In place of a table of sites: the area of one site's catchment, in km².", (PREDICT,), "KM2"),
    Option(
        "at",
        "That site's longitude and latitude in degrees, or its coordinates as a study's catchments have them.",
        (PREDICT,),
        "LON,LAT",
    ),
    Option("gauge", "A station of the region that lies on that site's river.", (PREDICT,), "ID"),
    Option("site_name", "That site's name.", (PREDICT,), "TEXT", default="its area and place"),
    Option(
        "predictive", "Repeat the design floods in the columns `predictive_lskm2` and `predictive_m3s`.", (PREDICT,)
    ),
    Option("explain", "Give the table `site_explanations`, of the gauges and descriptors that weigh most.", (PREDICT,)),
    Option("cross_validate", "Also predict each station without its own floods, and score that.", (FIT_REGION,)),
    Option("regional_keys", "Any further keys of a study file's section `regional`.", (FIT_REGION,)),
)

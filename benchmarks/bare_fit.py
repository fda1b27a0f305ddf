"""The least that a script must do to fit a daily record: no screening, no prior and no interval."""

import sys

import pandas as pd
from scipy import stats

flow = pd.read_csv(sys.argv[1], index_col=0, parse_dates=True).iloc[:, 0]
parameters = stats.genextreme.fit(flow.groupby(flow.index.year).max(), 0)
print(stats.genextreme.isf([0.1, 0.01], *parameters))

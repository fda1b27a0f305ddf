"""`gam`: the generalised additive model of the median flood (Barna et al., floodGAM paper)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from floodfreq.arrays import Floats
from floodfreq.regional.core.model import FittedByDuration, LogRegression, require_spare_stations
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.additive import AdditiveModel


@dataclass(frozen=True)
class GamSettings:
    """What the models that are built of GAMs share. `basis_sizes` overrides `basis_size` for some descriptors."""

    name: ClassVar[str]
    predictors: tuple[Predictor, ...]
    seed: int = 0
    engine: str = "floodfreq"
    basis_size: int = 6
    basis_sizes: Mapping[str, int] = field(default_factory=dict)

    def regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        sizes = [self.basis_sizes.get(p.descriptor, self.basis_size) for p in self.predictors]
        model = self.smooth(self.predictors, sizes, matrix, floods, duration)
        return LogRegression.with_training_error(model, matrix, floods)

    def smooth(
        self,
        predictors: Sequence[Predictor],
        sizes: Sequence[int],
        matrix: Floats,
        response: Floats,
        duration: float,
        log_link: bool = True,
    ) -> Any:
        require_spare_stations(self.name, predictors, len(response), f"at {duration:g} h")
        # With as many coefficients as stations the curves could pass through them all, and σ would be 0.
        affordable = max(2, 1 + len(response) // (2 * max(len(sizes), 1)))
        return self._engine().fit(matrix, response, [min(size, affordable) for size in sizes], log_link)

    def _engine(self) -> Any:
        if self.engine == "pygam" and self.predictors:
            from floodfreq.regional.engines.pygam_engine import PygamModel

            return PygamModel
        return AdditiveModel


@dataclass(frozen=True)
class Gam(GamSettings):
    name = "gam"

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, self.regress)

"""The variables of a netCDF file. SciPy reads the classic format; netCDF-4 needs the extra `netcdf`."""

import contextlib
import io
import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from floodfreq.errors import InputError
from floodfreq.io.tables.source import Source, check_unpacked_size


@dataclass(frozen=True, eq=False)
class Variable:
    """`load` gives the values as they are stored."""

    source: Source
    name: str
    dimensions: tuple[str, ...]
    shape: tuple[int, ...]
    attributes: dict[str, Any]
    load: Callable[[], Any]

    def text(self, attribute: str) -> str:
        return _text(self.attributes.get(attribute, ""))

    def _stored(self) -> np.ndarray:
        # Compression, and parts that were never written, let a small file hold any number of values.
        self.source.check_size(math.prod(self.shape), 1)
        check_unpacked_size(self.source.path, 8 * math.prod(self.shape))
        return np.asarray(self.load())

    def numbers(self) -> np.ndarray:
        """Unpacked, with NaN for missing."""
        stored = self._stored()
        codes = [code for key in ("_FillValue", "missing_value") for code in np.ravel(self.attributes.get(key, []))]
        is_single = stored.dtype.kind == "f" and stored.dtype.itemsize == 4
        values = stored.astype(np.float32 if is_single else float)
        values[np.isin(stored, np.array(codes).astype(stored.dtype))] = np.nan
        if "scale_factor" in self.attributes or "add_offset" in self.attributes:
            return values * float(self.attributes.get("scale_factor", 1)) + float(self.attributes.get("add_offset", 0))
        return values

    def labels(self) -> list[str]:
        stored = np.atleast_1d(self._stored())
        if stored.dtype == "S1":  # text is kept a character to a cell
            return [_text(row.tobytes().rstrip(b"\0")) for row in np.atleast_2d(stored)]
        return [_text(label).removesuffix(".0") for label in stored.ravel().tolist()]


def _text(value: object) -> str:
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()


@contextlib.contextmanager
def open_variables(source: Source) -> Iterator[list[Variable]]:
    """Damage that shows while they are in use is an `InputError` too."""
    opener = _open_classic if source.data.startswith((b"CDF\x01", b"CDF\x02")) else _open_hdf5
    try:
        with warnings.catch_warnings(action="ignore"), opener(source) as variables:
            yield variables
    except InputError:
        raise
    except Exception as error:  # the libraries raise whatever their binary layers do
        raise source.error(f"the netCDF file cannot be read ({error}). Fetch or export it again.") from None


@contextlib.contextmanager
def _open_classic(source: Source) -> Iterator[list[Variable]]:
    from scipy.io import netcdf_file

    with netcdf_file(io.BytesIO(source.data), mmap=False) as file:
        yield [
            Variable(source, name, stored.dimensions, stored.shape, stored._attributes, stored.data.view)
            for name, stored in file.variables.items()
        ]


@contextlib.contextmanager
def _open_hdf5(source: Source) -> Iterator[list[Variable]]:
    try:
        import netCDF4
    except ImportError:
        raise source.error("netCDF-4 files need an extra. Install it with: pip install 'floodfreq[netcdf]'") from None

    with netCDF4.Dataset("in memory", memory=source.data) as file:
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        yield [
            Variable(source, name, stored.dimensions, stored.shape, stored.__dict__, partial(stored.__getitem__, ...))
            for name, stored in file.variables.items()
        ]

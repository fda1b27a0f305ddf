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

# What the library writes where no value was, by the kind and size of the type. Bytes have none that counts.
_DEFAULT_FILLS = {
    "i2": -32767,
    "u2": 65535,
    "i4": -2147483647,
    "u4": 4294967295,
    "i8": -9223372036854775806,
    "u8": 18446744073709551614,
    "f4": 9.969209968386869e36,
    "f8": 9.969209968386869e36,
}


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

    def has_numbers(self) -> bool:
        return self._stored().dtype.kind in "iuf"

    def numbers(self) -> np.ndarray:
        """Unpacked, with NaN for missing."""
        return self.numbers_and_invalid()[0]

    def numbers_and_invalid(self) -> tuple[np.ndarray, np.ndarray]:
        """As `numbers`, and which of them lie outside the valid range. By appendix A of the NetCDF User's Guide."""
        stored = self._stored()
        stored = stored.astype(stored.dtype.newbyteorder("="))
        fills = [*np.ravel(self.attributes.get("_FillValue", _DEFAULT_FILLS.get(stored.dtype.str[1:], [])))]
        fills += [*np.ravel(self.attributes.get("missing_value", []))]
        is_missing = np.isin(stored, [np.array(fill).astype(stored.dtype) for fill in fills])
        lowest, highest = self._valid_range()
        if self._is_unsigned(stored.dtype, highest):
            unsigned = np.dtype(f"u{stored.dtype.itemsize}")
            if "_FillValue" not in self.attributes:
                # Amid the flows, the signed type's default is a flood like any other.
                is_missing &= (stored != _DEFAULT_FILLS.get(stored.dtype.str[1:])) | _is_apart(stored.view(unsigned))
                is_missing |= (stored == -1) & (stored.dtype.itemsize > 1)
            lowest, highest = (_as_unsigned(bound, stored.dtype) for bound in (lowest, highest))
            stored = stored.view(unsigned)
        values = stored.astype(np.float32 if stored.dtype == np.float32 else float)
        values[is_missing] = np.nan
        packed = values
        if "scale_factor" in self.attributes or "add_offset" in self.attributes:
            values = values * self._factor("scale_factor", 1) + self._factor("add_offset", 0)
        # The range is that of the packed numbers, but some programs give that of the unpacked ones, as floats.
        is_of_unpacked = stored.dtype.kind != "f" and any(np.asarray(b).dtype.kind == "f" for b in (lowest, highest))
        ranged = values if is_of_unpacked else packed
        is_invalid = np.zeros(values.shape, bool)
        if lowest is not None:
            is_invalid |= ranged < lowest
        if highest is not None:
            is_invalid |= ranged > highest
        return values, is_invalid

    def _factor(self, name: str, default: float) -> float:
        # By way of its text, a factor of 0.01 in single precision stays 0.01.
        return float(str(np.ravel(self.attributes.get(name, default))[0]))

    def _valid_range(self) -> tuple[Any, Any]:
        stated = np.ravel(self.attributes.get("valid_range", []))
        if stated.size == 2 and stated.dtype.kind in "iuf":
            return stated[0], stated[1]
        bounds = [np.ravel(self.attributes.get(name, [])) for name in ("valid_min", "valid_max")]
        lowest, highest = (bound[0] if bound.size and bound.dtype.kind in "iuf" else None for bound in bounds)
        return lowest, highest

    def _is_unsigned(self, kind: np.dtype, highest: Any) -> bool:
        """The classic format has no unsigned types. An attribute says so, or a valid range beyond the signed one."""
        if kind.kind != "i":
            return False
        is_beyond = isinstance(highest, np.integer) and int(highest) > np.iinfo(kind).max
        return self.text("_Unsigned").lower() == "true" or is_beyond

    def labels(self) -> list[str]:
        stored = np.atleast_1d(self._stored())
        if stored.dtype == "S1":  # text is kept a character to a cell
            return [_text(row.tobytes().rstrip(b"\0")) for row in np.atleast_2d(stored)]
        return [_text(label).removesuffix(".0") for label in stored.ravel().tolist()]


def _as_unsigned(bound: Any, kind: np.dtype) -> Any:
    return int(bound) % 2 ** (8 * kind.itemsize) if isinstance(bound, np.integer) else bound


def _is_apart(unsigned: np.ndarray) -> bool:
    """Whether the middle of the type's range, where the signed default fill falls, is far above all other values."""
    middle = 2 ** (8 * unsigned.dtype.itemsize - 1) + 1
    return not np.any((unsigned != middle) & (unsigned > middle // 3))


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

"""One fit that fails must not cost a study its other stations."""

import contextlib
from collections.abc import Iterator

from floodfreq.errors import InputError
from floodfreq.findings import Finding

# These are faults of the input, the machine or the installation, which the next fit would meet too.
_NOT_THE_FITS_FAULT = (InputError, OSError, MemoryError, ImportError, Warning)


@contextlib.contextmanager
def set_aside_on_failure(
    findings: list[Finding], station: str, model: str, duration_h: float | None = None
) -> Iterator[None]:
    """An error within this ends that fit alone, and adds a finding that says why."""
    try:
        yield
    except _NOT_THE_FITS_FAULT:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0].rstrip(". :")
        findings.append(Finding("set_aside.failed", station, duration_h=duration_h, model=model, error=cause))

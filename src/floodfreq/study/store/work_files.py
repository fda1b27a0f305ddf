"""What passes between the jobs of a study. A file's ending says what it holds."""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.files import replacing
from floodfreq.pipeline.calling import joined, made


def write_part(output: Any, path: Path | str) -> None:
    """A table as Parquet, a bundle of tables as a zip of such files, or a list of at most one model as npz."""
    output = made(output)
    suffix = Path(path).suffix
    if suffix == ".npz" and output:
        from floodfreq.study.store.model_files import save_model

        save_model(path, output[0].about, output[0].load())
        return
    with replacing(path) as temporary:
        if suffix == ".npz":
            temporary.touch()
        elif suffix == ".zip":
            with zipfile.ZipFile(temporary, "w") as archive:
                for name, table in output.items():
                    archive.writestr(zipfile.ZipInfo(f"{name}.parquet"), table.to_parquet(index=False))
        else:
            output.to_parquet(temporary, index=False)


def read_part(path: Path | str) -> Any:
    path = Path(path)
    if path.suffix == ".npz":
        from floodfreq.study.store.model_files import ModelFile

        return [ModelFile.at(path)] if path.stat().st_size else []
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            return {Path(name).stem: pd.read_parquet(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    return pd.read_parquet(path)


def read_parts(paths: Iterable[str]) -> Any:
    return joined([read_part(path) for path in paths])

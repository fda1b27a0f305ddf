"""The cells of Parquet files and of tables in memory, as text, so that one set of rules serves every kind of table."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.io.tables.source import Source, check_unpacked_size


def parquet_columns(source: Source) -> tuple[list[str], list[pa.StringArray]]:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(source.data))
        metadata = file.metadata
        source.check_size(metadata.num_rows, metadata.num_columns)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        check_unpacked_size(source.path, sum(group.total_byte_size for group in groups))
        return text_columns(file.read(use_threads=False))
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise source.error(f"the Parquet file cannot be read ({error}). Export it again.") from None


def text_columns(table: pa.Table) -> tuple[list[str], list[pa.StringArray]]:
    """The names and cells of the columns that hold single values, or lists of words such as an agency's codes."""
    names = []
    columns = []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if _is_list_of_words(column.type):
            column = pc.binary_join(column.cast(pa.list_(pa.string())), ",")
        if not pa.types.is_nested(column.type):
            names.append(re.sub(r"^__index_level_\d+__$", "", name).strip())
            columns.append(pc.cast(column, pa.string()).fill_null("").combine_chunks())
    return names, columns


def _is_list_of_words(kind: pa.DataType) -> bool:
    is_list = pa.types.is_list(kind) or pa.types.is_large_list(kind)
    return is_list and kind.value_type in (pa.string(), pa.large_string())

"""The three ways to write an option. Each takes its name, or the key `regional.NAME`, and perhaps a value."""

from floodfreq.options.catalogue import option_named, options_of
from floodfreq.options.definition import FIT_REGION


def as_flag(name: str, value: str) -> str:
    return f"--{name.replace('_', '-')} {value}".strip()


def as_keyword(name: str, value: str) -> str:
    if name.startswith("regional."):
        key = name.removeprefix("regional.")
        keywords = {option.name for option in options_of(FIT_REGION)}
        if key == "models":
            return "model"
        return key if key in keywords else "regional_keys" + "".join(f'["{part}"]' for part in key.split("."))
    if value:
        return f"{name}=" + " or ".join(f'"{choice}"' for choice in value.split(" or "))
    option = option_named(name)
    return f"{name}=True" if option is not None and not option.metavar else name


def as_key(name: str, value: str) -> str:
    option = option_named(name)
    key = option.key if option is not None and option.key else name
    return f"{key}: {value}" if value else key

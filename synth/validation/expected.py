"""What a key expects, in words for a message."""

from dsp.parameter_info import ParameterInfo


def described(info: ParameterInfo) -> str:
    """What a key allows, such as "a number from 0 to 1"."""
    options = []
    if info.is_number:
        noun = "a whole number" if info.is_whole else "a number"
        options.append(noun if info.low is None else f"{noun} from {info.low:.10g} to {info.high:.10g}")
    if bool in info.kinds:
        options.append("true or false")
    elif info.choices:
        options.append(("one of " if len(info.choices) > 1 else "") + ", ".join(map(str, info.choices)))
    if str in info.kinds:
        options.append("the path of a file" if info.file_type else "text")
    if info.is_fixed:
        options.append(f"a list of {len(info.items)} items")
    elif info.items:
        options.append(f"a list of {info.min_length} to {info.max_length} items" if info.max_length else "a list")
    if info.models:
        options.append("a map of `key: value` pairs")
    return " or ".join(options)

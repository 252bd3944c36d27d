"""The real instruments that the comparisons run on, from Debian's zynaddsubfx-data."""

import re

from benchmarks.original.zyn import BANKS, read_xml

ENGINES = {"add": b"add_enabled", "sub": b"sub_enabled", "pad": b"pad_enabled"}


def instruments():
    return sorted(BANKS.rglob("*.xiz"))


def engines(path):
    """'add', 'sub', 'pad', or 'mixed' for an instrument that uses several."""
    xml = read_xml(path)
    used = [name for name, flag in ENGINES.items() if b'"%s" value="yes"' % flag in xml]
    return used[0] if len(used) == 1 else "mixed"


def by_engine(count, start=0):
    """`count` instruments of each class, evenly spread; `start` shifts the choice."""
    classes = {}
    for path in instruments():
        classes.setdefault(engines(path), []).append(path)
    return {name: paths[start :: max(len(paths) // count, 1)][:count] for name, paths in sorted(classes.items())}


def session(paths):
    """XML of a session with one instrument a channel, each sent to a system reverb."""
    reverb = (100, 64, 93, 15, 0, 0, 0, 114, 0, 64, 1, 20, 0)
    parameters = "".join(f'<par_no id="{i}"><par name="par" value="{v}"/></par_no>' for i, v in enumerate(reverb))
    sends = "".join(f'<VOLUME id="{i}"><par name="vol" value="64"/></VOLUME>' for i in range(len(paths)))
    parts = "".join(
        f'<PART id="{i}"><par_bool name="enabled" value="yes"/><par name="rcv_chn" value="{i}"/>'
        + re.search(r"<INSTRUMENT>.*</INSTRUMENT>", read_xml(path).decode("latin-1"), re.S)[0]
        + "</PART>"
        for i, path in enumerate(paths)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE ZynAddSubFX-data>'
        '<ZynAddSubFX-data version-major="2" version-minor="4" version-revision="3">'
        f'<MASTER><par name="volume" value="64"/>{parts}<SYSTEM_EFFECTS><SYSTEM_EFFECT id="0">'
        '<EFFECT><par name="type" value="1"/><par name="preset" value="0"/>'
        f"<EFFECT_PARAMETERS>{parameters}</EFFECT_PARAMETERS></EFFECT>{sends}"
        "</SYSTEM_EFFECT></SYSTEM_EFFECTS></MASTER></ZynAddSubFX-data>"
    ).encode("latin-1")


def band(start=0):
    """Sixteen instruments, four of each class, all saved in the 2.x format."""
    old = [path for path in instruments() if b'version-major="2"' in read_xml(path)[:400]]
    classes = {}
    for path in old[start::7]:
        classes.setdefault(engines(path), []).append(path)
    return [paths[turn * len(paths) // 4] for turn in range(4) for paths in classes.values()]

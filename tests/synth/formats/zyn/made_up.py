"""Small ZynAddSubFX files, written as calls."""

from synth.formats.zyn.tree import parse_tree


def xml(tag, *children, id=None, **entries):
    """An entry's kind follows its Python type."""
    lines = [f"<{tag}>" if id is None else f'<{tag} id="{id}">']
    for name, value in entries.items():
        if isinstance(value, str):
            lines.append(f'<string name="{name}">{value}</string>')
        elif isinstance(value, bool):
            lines.append(f'<par_bool name="{name}" value="{"yes" if value else "no"}"/>')
        else:
            lines.append(f'<{"par_real" if isinstance(value, float) else "par"} name="{name}" value="{value}"/>')
    return "\n".join((*lines, *children, f"</{tag}>"))


def document(*children, version=(2, 4, 4)):
    numbers = 'version-major="{}" version-minor="{}" version-revision="{}"'.format(*version)
    head = '\n<?xml version="1.0f" encoding="UTF-8"?>\n<!DOCTYPE ZynAddSubFX-data>\n'
    return f"{head}<ZynAddSubFX-data {numbers}>{''.join(children)}</ZynAddSubFX-data>"


def branch(*children, version=(2, 4, 4), **entries):
    return parse_tree(document(xml("X", *children, **entries), version=version)).branch("X")

"""Writes docs/settings.md from what each setting says of itself."""

from cwrportal.settings.environment import Topic, variables

COMMAND = "python -m cwrportal.settings.page > docs/settings.md"
_OPENING = f"""# Settings

All come from the environment. Give every process the same ones. A switch is `on` or `off`, and a list
has commas between its items. This page is written by `{COMMAND}`.
"""


def _written(default: object) -> str:
    match default:
        case bool():
            return "on" if default else "off"
        case int() if default >= 1 << 20 and default % (1 << 20) == 0:
            size = f"{default >> 20} MiB" if default % (1 << 30) else f"{default >> 30} GiB"
            return f"{default} ({size})"
        case float():
            return f"{default:g}"
        case str() if default:
            return f"`{default}`"
    return str(default or "none")


def page() -> str:
    lines = [_OPENING]
    for topic in Topic:
        lines += [f"## {topic.value}\n", "| Name | Default | Meaning |", "| --- | --- | --- |"]
        lines += [
            f"| `{name}` | {each.shown or _written(each.default)} | {each.meaning} |"
            for name, each in variables.items()
            if each.topic is topic
        ]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    print(page(), end="")

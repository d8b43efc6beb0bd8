"""The names, flags and routes that a program can use, as plain data."""

import dataclasses
import inspect

import typer


def parameters(function):
    """Each parameter's name, kind and default."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"

    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, default(p.default)] for p in found if p.name != "self"]


def attributes(class_):
    fields = dataclasses.fields(class_) if dataclasses.is_dataclass(class_) else ()
    names = {*dir(class_), *(field.name for field in fields)}
    return sorted(name for name in names if not name.startswith("_") or name == "_repr_svg_")


def commands():
    """For each flag or argument: its number of values, whether it repeats, and its default."""
    from meetpass.cli.app import app

    def shape(each):
        values = 0 if getattr(each, "is_flag", False) else each.nargs
        return {"values": values, "repeats": each.multiple, "default": each.default} | {
            "required": each.required
        }

    def flags(command):
        options = [each for each in command.params if each.param_type_name == "option"]
        arguments = [each for each in command.params if each not in options]
        named = {flag: shape(each) for each in options for flag in each.opts + each.secondary_opts}
        return named | {f"argument {n}": shape(each) for n, each in enumerate(arguments, 1)}

    top = typer.main.get_command(app)
    return {"": flags(top)} | {name: flags(command) for name, command in top.commands.items()}


def routes():
    """For each route: the keys that it takes, those that it needs, and those that it gives."""
    from meetpass.web.app import create_app

    spec = create_app().openapi()

    def keys(schema, prefix=""):
        if name := schema.get("$ref"):
            schema = spec["components"]["schemas"][name.rpartition("/")[2]]
        for inner in [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]:
            yield from keys(inner, prefix)
        for key, inner in schema.get("properties", {}).items():
            yield prefix + key, key in schema.get("required", ())
            yield from keys(inner, f"{prefix}{key}.")

    def body(part):
        return dict(keys(part.get("content", {}).get("application/json", {}).get("schema", {})))

    def describe(route):
        takes = {each["name"]: each["required"] for each in route.get("parameters", ())}
        takes |= body(route.get("requestBody", {}))
        needs = [key for key, needed in takes.items() if needed]
        return {
            "takes": list(takes),
            "needs": needs,
            "gives": list(body(route["responses"]["200"])),
        }

    return {
        f"{method.upper()} {path}": describe(route)
        for path, methods in spec["paths"].items()
        for method, route in methods.items()
    }

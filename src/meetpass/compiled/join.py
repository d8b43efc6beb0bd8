"""Joins the files of a kernel into the one source that Cython compiles.

As one unit, its small methods inline across files and need no ``.pxd`` declarations.
``setup.py`` runs this file before the package is installed, so it imports nothing from it.
"""

import ast
import hashlib
from graphlib import TopologicalSorter
from pathlib import Path

_HERE = Path(__file__).parent
_C_TYPES = {"int": "longlong", "bool": "bint", "Ints": "p_longlong"}
_NATIVE = ("cython.cfunc", "cython.inline", "cython.nogil", "cython.exceptval(check=False)")


def fingerprint(kernel: Path) -> str:
    """A digest of everything that the extension is made from."""
    files = [_HERE / "join.py", _HERE / "native.py", *sorted(kernel.glob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def join(kernel: Path) -> str:
    """The kernel's files, each after those that it imports, with C types for Python's."""
    files = [_HERE / "native.py", *sorted(kernel.glob("[!_]*.py"))]
    trees = {file.stem: ast.parse(file.read_text(encoding="utf-8")) for file in files}
    imports = {
        name: [stem for node in tree.body if (stem := _own_import(node))]
        for name, tree in trees.items()
    }
    parts = ["import cython", f"FINGERPRINT = {fingerprint(kernel)!r}"]
    for name in TopologicalSorter(imports).static_order():
        nodes = (node for node in trees[name].body if not _own_import(node))
        parts += [ast.unparse(_Lowering().top(node)) for node in nodes]
    return "\n\n".join(parts) + "\n"


def _own_import(node: ast.stmt) -> str | None:
    if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("meetpass."):
        return str(node.module).rpartition(".")[2]
    return None


def _expression(source: str) -> ast.expr:
    return ast.parse(source, mode="eval").body


def _c_type(annotation: ast.expr | None) -> ast.expr | None:
    if isinstance(annotation, ast.Constant) and isinstance(annotation.value, str):
        return _expression(annotation.value)  # Cython needs no quotes round a class's own name
    if isinstance(annotation, ast.Name) and annotation.id in _C_TYPES:
        return _expression(f"cython.{_C_TYPES[annotation.id]}")
    return annotation


class _Lowering(ast.NodeVisitor):
    """Rewrites annotations and ``@native`` in place, as ``native.py`` describes."""

    def top(self, node: ast.stmt) -> ast.stmt:
        self.visit(node)
        if isinstance(node, ast.ClassDef) and node.decorator_list:
            node.decorator_list.insert(0, _expression("cython.final"))
        if isinstance(node, ast.AnnAssign) and isinstance(node.annotation, ast.Attribute):
            # Cython keeps a global as a Python object unless it is declared.
            name, kind = ast.unparse(node.target), ast.unparse(node.annotation)
            value = ast.unparse(node.value) if node.value else "0"
            return ast.parse(f"{name} = cython.declare({kind}, {value})").body[0]
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> None:
        node.annotation = _c_type(node.annotation) or node.annotation

    def visit_FunctionDef(self, node: ast.FunctionDef) -> None:
        for argument in node.args.args:
            argument.annotation = _c_type(argument.annotation)
        node.returns = _c_type(node.returns)
        if [ast.unparse(each) for each in node.decorator_list] == ["native"]:
            node.decorator_list = [_expression(source) for source in _NATIVE]
            if isinstance(node.returns, ast.Constant):
                node.returns = _expression("cython.void")
        self.generic_visit(node)

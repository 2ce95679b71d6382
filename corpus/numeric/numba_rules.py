"""Rewrites a kernel's source so that Python computes what Numba would.

NumPy's scalars follow nearly the same rules as Numba's, but Python's own do not: 0.5 times a
float32 is a float32 in NumPy, and a float64 in Numba. So every number is made a NumPy scalar.
"""

import ast
import inspect
import math
import textwrap
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

_STRICT: dict[type, Any] = {int: np.int64, float: np.float64}
_LONGEST_RANGE = 1_000_000
# Making a NumPy scalar, or mixing two of which neither holds the other, costs ten plain steps.
_NUMBERS = list(np.arange(1 << 15, dtype=np.int64))
_SHORT_BRANCH = 40  # nodes; counted as if it always ran, since counting takes time too


def strict(value: Any) -> Any:
    """The value with NumPy's scalars in place of Python's."""
    if isinstance(value, tuple):
        return like(value, list(map(strict, value)))
    return _STRICT[type(value)](value) if type(value) in _STRICT else value


def like(model: tuple, items: list) -> tuple:
    return type(model)(*items) if hasattr(model, "_fields") else tuple(items)


def _promoted(a: type, b: type) -> Callable[[Any], Any]:
    kind = np.promote_types(a, b).type
    return _cast(kind) if issubclass(kind, np.integer) else kind


_common: Callable[[type, type], Callable[[Any], Any]] = cache(_promoted)


def _cast(kind: type) -> Callable[[Any], Any]:
    """To a type of integer, which is far quicker by way of Python's own."""

    def cast(number: Any) -> Any:
        try:
            return number if type(number) is kind else kind(int(number))
        except OverflowError:
            return kind(number)

    return cast


def _min(a: Any, b: Any, *others: Any) -> Any:
    if type(a) is not type(b):
        common = _common(type(a), type(b))
        a, b = common(a), common(b)
    least = b if b < a else a
    return _min(least, *others) if others else least


def _max(a: Any, b: Any, *others: Any) -> Any:
    if type(a) is not type(b):
        common = _common(type(a), type(b))
        a, b = common(a), common(b)
    most = b if b > a else a
    return _max(most, *others) if others else most


def _divide(a: Any, b: Any) -> Any:
    if type(a) is np.float32 and type(b) is np.int64:
        return np.float64(a) / b
    return a / b


def _from_c(function: Callable[[float], float]) -> Callable[[Any], Any]:
    """Numba calls the C library, and NumPy's own functions can differ from it in the last bit."""

    def apply(number: Any) -> Any:
        if type(number) not in (np.int64, np.float64):
            raise TypeError("Python offers this only for a float64")
        return np.float64(function(number))

    return apply


def _power(base: Any, exponent: Any) -> Any:
    if type(exponent) is np.int64 and exponent == 2:
        return base * base
    if type(base) is type(exponent) is np.int64 and exponent == 3:
        return base * base * base
    if type(base) is type(exponent) is np.float64:
        return np.float64(math.pow(base, exponent))
    raise TypeError("Numba rounds other powers in its own way")


def _len(items: Any) -> Any:
    size = len(items)
    return _NUMBERS[size] if size < len(_NUMBERS) else np.int64(size)


def _range(*limits: Any) -> Any:
    """No iterator, since a kernel may go through one range twice."""
    numbers = range(*limits)
    if 0 <= numbers.start < len(_NUMBERS) > numbers.stop >= 0:
        return _NUMBERS[numbers.start : numbers.stop : numbers.step]
    if len(numbers) > _LONGEST_RANGE:
        raise MemoryError("too long to hold")
    return np.arange(numbers.start, numbers.stop, numbers.step, dtype=np.int64)


def _sum(array: np.ndarray) -> Any:
    """One after another, where NumPy adds in pairs."""
    (size,) = array.shape
    if array.dtype.kind == "f":
        return np.cumsum(array)[-1] if size else array.dtype.type(0)
    return array.sum(dtype=np.int64)


_SAME = (
    *(abs, bool, zip, np.sqrt, np.floor, np.ceil, np.sort, np.searchsorted),
    *(np.zeros, np.ones, np.empty, np.full, np.zeros_like, np.empty_like, np.arange),
    *(np.float32, np.float64),
)
_INTEGERS = (np.int8, np.int16, np.int32, np.int64, np.uint32, np.uint64)
# What a kernel may call, besides other kernels. Anything else has it compiled.
METHODS: dict[str, Callable[..., Any]] = {"sum": _sum} | {
    name: getattr(np.ndarray, name)
    for name in ("copy", "astype", "min", "max", "argmin", "argmax", "any", "all")
}
FUNCTIONS: dict[Any, Callable[..., Any]] = {
    **{function: function for function in _SAME},
    **{kind: _cast(kind) for kind in _INTEGERS},
    int: _cast(np.int64),
    float: lambda number: number if type(number) is np.float32 else np.float64(number),
    len: _len,
    range: _range,
    enumerate: lambda items: zip(np.arange(len(items)), items, strict=True),
    min: _min,
    max: _max,
    np.log: _from_c(math.log),
    np.log1p: _from_c(math.log1p),
    np.exp: _from_c(math.exp),
}
_HELPERS = {
    "divide": _divide,
    "integer": _cast(np.int64),
    "power": _power,
    "strict": strict,
    "wide": lambda value: np.float64(value) if type(value) is np.float32 else value,
}


def rewritten(
    function: Any, stand_in: Callable[[Any], Any], spend: Callable[[int], None]
) -> tuple[Callable[..., Any], int]:
    """The new function and its size. It tells `spend` the size of each stretch that it runs, and
    asks `stand_in` what to call in place of each function."""
    (tree,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    assert isinstance(tree, ast.FunctionDef)
    tree.decorator_list, tree.returns = [], None
    for argument in tree.args.args + tree.args.kwonlyargs:
        argument.annotation = None
    size = _size(tree)
    _count_steps(tree.body)
    helpers = _HELPERS | {"stand_in": stand_in, "spend": spend}
    names = {f"__{name}": helper for name, helper in helpers.items()}
    names |= {name: strict(value) for name, value in function.__globals__.items()}
    module = ast.Module([_Rewriter(tree, names, stand_in).visit(tree)], [])
    exec(compile(ast.fix_missing_locations(module), function.__name__, "exec"), names)
    rewritten: Any = names.pop(function.__name__)
    return rewritten, size


def _call(helper: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(f"__{helper}", ast.Load()), list(arguments), [])


def _size(*nodes: ast.AST) -> int:
    return sum(1 for node in nodes for _ in ast.walk(node))


def _count_steps(block: list[ast.stmt]) -> None:
    """Have the block report its size before it runs, in stretches that run whole or not at all."""
    statements, size = block.copy(), ast.Constant(0)
    block[:] = [ast.Expr(_call("spend", size))]
    steps = 0
    for statement in statements:
        block.append(statement)
        steps += _size(statement)
        if isinstance(statement, ast.For | ast.While | ast.If):
            for inner in (statement.body, statement.orelse):
                if not isinstance(statement, ast.If) or _size(*inner) > _SHORT_BRANCH:
                    steps -= _size(*inner)
                    if inner:
                        _count_steps(inner)
        size.value = steps
        if isinstance(statement, ast.If) and isinstance(statement.body[-1], ast.Continue):
            size, steps = ast.Constant(0), 0
            block.append(ast.Expr(_call("spend", size)))


def _is_integer(node: ast.expr) -> bool:
    """Whether it is one that every type of number holds."""
    return isinstance(node, ast.Constant) and type(node.value) is int and node.value < 128


def _assigned(target: ast.expr, value: ast.expr) -> list[tuple[ast.expr, ast.expr]]:
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        return list(zip(target.elts, value.elts, strict=True))
    return [(target, value)]


class _Rewriter(ast.NodeTransformer):
    """Numba gives a variable one type. Where a plain number may be its value, that is no float32,
    whichever value it gets. The same goes for a conditional expression and for what is returned."""

    def __init__(
        self, function: ast.FunctionDef, names: dict[str, Any], stand_in: Callable[[Any], Any]
    ) -> None:
        self._names, self._stand_in = names, stand_in
        self._variables = {argument.arg for argument in function.args.args} | {
            node.id
            for node in ast.walk(function)
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        }
        self._wide = {name for name, value in names.items() if type(value) in _STRICT.values()}
        self._returns_wide = False
        for node in [*ast.walk(function)] * 2:  # twice, for variables made from later ones
            if isinstance(node, ast.Assign):
                for target, value in _assigned(node.targets[0], node.value):
                    self._note(target, value)
            elif isinstance(node, ast.AugAssign):
                self._note(node.target, node.value)
            elif isinstance(node, ast.Return) and node.value:
                self._returns_wide |= self._is_wide(node.value)

    def _note(self, target: ast.expr, value: ast.expr) -> None:
        if isinstance(target, ast.Name) and self._is_wide(value):
            self._wide.add(target.id)

    def _is_wide(self, node: ast.expr) -> bool:
        match node:
            case ast.Constant(value):
                return type(value) in _STRICT
            case ast.Name(name):
                return name in self._wide
            case ast.UnaryOp(ast.USub(), operand):
                return self._is_wide(operand)
            case ast.BinOp(a, ast.Pow(), _):
                return self._is_wide(a)
            case ast.BinOp(a, _, b) | ast.IfExp(_, a, b):
                return self._is_wide(a) or self._is_wide(b)
            case ast.Call(ast.Name("min" | "max"), arguments):
                return any(map(self._is_wide, arguments))
        return False

    def _for(self, target: ast.expr, value: ast.expr) -> ast.expr:
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
            return ast.Tuple([self._for(*pair) for pair in _assigned(target, value)], ast.Load())
        widen = isinstance(target, ast.Name) and self._is_wide(target) and not self._is_wide(value)
        return _call("wide", self.visit(value)) if widen else self.visit(value)

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        value = self._for(node.targets[0], node.value)
        return ast.Assign(list(map(self.visit, node.targets)), value)

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        widen = self._is_wide(node)
        self.generic_visit(node)
        return _call("wide", node) if widen else node

    def visit_Return(self, node: ast.Return) -> ast.AST:
        self.generic_visit(node)
        return ast.Return(_call("wide", node.value)) if self._returns_wide and node.value else node

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        name = f"__constant {node.value!r}"
        self._names[name] = strict(node.value)
        return ast.Name(name, ast.Load())

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        is_python = node.attr in ("shape", "size", "inf", "pi")
        return _call("strict", node) if is_python else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        # NumPy would keep a shift narrow, and add two truth values as `or` does.
        widen = isinstance(node.op, ast.LShift) or (
            isinstance(node.op, ast.Add | ast.Sub) and isinstance(node.left, ast.Compare)
        )
        by_integer = isinstance(node.op, ast.Sub | ast.Mult) and _is_integer(node.left)
        self.generic_visit(node)
        node.left = _call("integer", node.left) if widen else node.left
        node.right = _call("wide", node.right) if by_integer else node.right  # only for speed
        if isinstance(node.op, ast.Div):
            return _call("divide", node.left, node.right)
        return _call("power", node.left, node.right) if isinstance(node.op, ast.Pow) else node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if isinstance(node.func, ast.Name) and node.func.id == "__spend":
            return node
        called = ast.unparse(node.func)
        self.generic_visit(node)
        node.func = _call("stand_in", node.func)
        if called.replace(".", "").isidentifier() and called.split(".")[0] not in self._variables:
            # What has no stand-in fails only if it is reached.
            with suppress(Exception):
                self._names[f"__{called}"] = self._stand_in(eval(called, self._names))
                node.func = ast.Name(f"__{called}", ast.Load())
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        """Any NumPy scalar compares rightly with a small number of Python's, and more quickly."""
        node.left = self.visit(node.left)
        node.comparators = [
            one if _is_integer(one) else self.visit(one) for one in node.comparators
        ]
        return node

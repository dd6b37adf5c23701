"""Every small mechanical change to a module: operators, constants, comparisons and dropped checks."""

import ast
import copy
from collections import Counter
from dataclasses import dataclass

SWAPS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.Mult],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
}


@dataclass(frozen=True)
class Mutant:
    name: str
    """Stays the same when other lines move: the function, the code before and the code after."""
    function: str
    source: str


def variants(node):
    """Altered copies of one node."""

    def changed(**fields):
        other = copy.copy(node)
        vars(other).update(fields)
        return other

    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        yield from (changed(op=op()) for op in SWAPS[type(node.op)])
    elif isinstance(node, ast.Compare):
        for i, old in enumerate(node.ops):
            yield from (changed(ops=[*node.ops[:i], op(), *node.ops[i + 1 :]]) for op in SWAPS[type(old)])
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.Constant) and type(node.value) in (int, float):
        yield ast.Constant(node.value + 1)
        yield ast.Constant(
            node.value * 1.0001 if node.value and type(node.value) is float else node.value - 1
        )
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        yield ast.Pass()
        keywords = node.value.keywords
        for dropped in keywords if len(keywords) > 1 else ():
            call = ast.Call(node.value.func, node.value.args, [k for k in keywords if k is not dropped])
            yield ast.Expr(call)


def _slots(parent):
    """Each place that holds a node, with a way to put another there."""
    for field, value in ast.iter_fields(parent):
        for index, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                holder, key = (vars(parent), field) if index is None else (value, index)
                yield parent, holder, key
                yield from _slots(child)


def mutants(source):
    tree, seen = ast.parse(source), Counter()
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        for parent, holder, key in list(_slots(function)):
            original = holder[key]
            is_constant = isinstance(original, ast.Constant)
            before = ast.unparse(parent if is_constant else original)
            for variant in variants(original):
                holder[key] = variant
                name = f"{function.name}: {before} => {ast.unparse(parent if is_constant else variant)}"
                seen[name] += 1
                repeat = f" #{seen[name]}" if seen[name] > 1 else ""
                yield Mutant(name + repeat, function.name, ast.unparse(tree))
            holder[key] = original


def callers(source):
    """For each function, the functions that reach it, the nearest first."""
    functions = [node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)]
    uses = {f.name: {n.id for n in ast.walk(f) if isinstance(n, ast.Name)} for f in functions}
    reach = {name: [name] for name in uses}
    for found in reach.values():
        for name in found:
            found += [caller for caller in uses if name in uses[caller] and caller not in found]
    return reach

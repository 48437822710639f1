"""Every way to make one small slip in a piece of code."""

import ast
from copy import copy

RIVALS = [
    {ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq},
    {ast.In, ast.NotIn},
    {ast.Is, ast.IsNot},
    {ast.Add, ast.Sub, ast.Mult},
    {ast.Mult, ast.Div, ast.FloorDiv},
    {ast.Pow, ast.Mult},
    {ast.BitOr, ast.BitAnd, ast.Sub},
    {ast.And, ast.Or},
    {"min", "max", "sum", "len"},
    {"all", "any"},
    {"sorted", "list", "set"},
    {"keys", "values"},
]


def rivals(thing):
    return sorted({x for group in RIVALS if thing in group for x in group} - {thing}, key=str)


def changed(node, **fields):
    twin = copy(node)
    vars(twin).update(fields)
    return twin


def slips(node, variables):
    """Yield what might stand in place of one node."""
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield from (ast.Constant(value + step) for step in (-1, 1))
        case ast.Name(id=name, ctx=ast.Load()):
            # A variable is mistaken for the next in the alphabet, in short functions for three.
            after = sorted(variables - {name}, key=lambda other: (other < name, other))
            others = after[: 3 if len(variables) < 9 else 1] if name in variables else rivals(name)
            yield from (changed(node, id=other) for other in others)
        case ast.Attribute(attr=name):
            yield from (changed(node, attr=other) for other in rivals(name))
        case ast.Compare(ops=[op, *rest]):
            yield from (changed(node, ops=[other(), *rest]) for other in rivals(type(op)))
        case ast.UnaryOp():
            yield node.operand
        case ast.Call():
            for keyword in node.keywords:
                yield changed(node, keywords=[k for k in node.keywords if k is not keyword])
            yield from node.args[:1]
        case ast.Subscript(slice=ast.Slice()):
            yield node.value
        case ast.comprehension():
            yield changed(node, ifs=[])
        case ast.While():
            yield ast.If(node.test, node.body, [])
        case ast.If() | ast.IfExp():
            yield from (changed(node, test=ast.Constant(truth)) for truth in (True, False))
        case ast.Expr(value=ast.Call()) | ast.Assign() | ast.Break() | ast.Continue():
            yield ast.Pass()
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign):
        yield from (changed(node, op=other()) for other in rivals(type(node.op)))
    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right)
    if isinstance(node, ast.BoolOp):
        yield from node.values
    if isinstance(node, ast.AugAssign):
        yield from (ast.Pass(), ast.Assign([node.target], node.value, lineno=0))
    if isinstance(node, ast.For | ast.comprehension):
        for end in ("1:", ":-1"):
            shorter = f"list({ast.unparse(node.iter)})[{end}]"
            yield changed(node, iter=ast.parse(shorter, mode="eval").body)


def variants(node, variables):
    if isinstance(node, ast.FunctionDef):
        inside = list(ast.walk(node))
        variables = {n.arg for n in inside if isinstance(n, ast.arg)}
        variables |= {
            n.id
            for n in inside
            if isinstance(getattr(n, "ctx", 0), ast.Store) and isinstance(n, ast.Name)
        }
    if variables:
        yield from slips(node, variables)
    for field, value in ast.iter_fields(node):
        if isinstance(value, ast.AST):
            yield from (changed(node, **{field: new}) for new in variants(value, variables))
        for k, child in enumerate(value if isinstance(value, list) else []):
            for new in variants(child, variables) if isinstance(child, ast.AST) else []:
                yield changed(node, **{field: [*value[:k], new, *value[k + 1 :]]})


def mutants(source):
    """Yield each mutant of the functions in `source`, and the line in which it differs."""
    tree = ast.parse(source)
    seen = {original := ast.unparse(tree)}
    for text in map(ast.unparse, variants(tree, set())):
        if text not in seen:
            seen.add(text)
            try:
                compile(text, "<mutant>", "exec")
            except SyntaxError:  # A `break` has lost its loop.
                continue
            pairs = zip(text.splitlines(), original.splitlines(), strict=False)
            yield text, next(new for new, old in pairs if new != old).strip()

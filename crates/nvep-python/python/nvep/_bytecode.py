"""Reads the bytecode of every supported version of Python."""

import dis
import re
from bisect import bisect_left
from collections.abc import Iterator
from types import CodeType

# Python adds or leaves out these instructions according to the layout of the source.
_PADDING = ("NOP", "EXTENDED_ARG", "NOT_TAKEN")
# The body of a class stores its docstring and its line number under these names.
_POSITION_NAMES = ("__doc__", "__firstlineno__")


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """The instructions of `code`, with those of each nested function where it is defined."""
    for instruction in dis.get_instructions(code):
        yield instruction
        if isinstance(instruction.argval, CodeType):
            yield from instructions(instruction.argval)


def normal_form(code: CodeType) -> list[object]:
    """What `code` does, in a form that depends neither on the process nor on comments and lines."""
    steps: list[tuple[int, str, int, object]] = []
    for step in dis.get_instructions(code):
        # Python 3.11 does not look up the constant that holds the names of a call's keywords.
        value = code.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.argval
        # Python 3.13 and later join two instructions on local variables if they are on one line.
        if parts := re.findall("(?:LOAD|STORE)_FAST", step.opname):
            names = value if isinstance(value, tuple) else [value]
            steps += [(step.offset, part, 0, name) for part, name in zip(parts, names, strict=True)]
        elif step.opname == "STORE_NAME" and value in _POSITION_NAMES:
            steps.pop()
        elif step.opname not in _PADDING:
            steps.append((step.offset, step.opname, step.opcode, value))
    offsets = [offset for offset, *_ in steps]

    def operand(opcode: int, value: object) -> object:
        if opcode in dis.hasjrel + dis.hasjabs and isinstance(value, int):
            return bisect_left(offsets, value)
        if isinstance(value, frozenset):
            return sorted(map(repr, value))
        return normal_form(value) if isinstance(value, CodeType) else value

    return [code.co_varnames, *((name, operand(opcode, value)) for _, name, opcode, value in steps)]

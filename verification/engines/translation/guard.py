"""Whether code may look at a value's type, text or identity. This needs neither Lean nor the source.

A run on symbolic values speaks for all numbers only if the code cannot tell the two apart. So every function that the
code can reach is read as bytecode, and what it takes from outside must be on a list. This guards against a shortcut
written in good faith. It is no sandbox.
"""

from __future__ import annotations

import dataclasses
import dis
import enum
import inspect
import sys
from collections import deque, namedtuple
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from importlib import import_module
from numbers import Number
from types import CellType, CodeType, FunctionType, MemberDescriptorType, MethodType, ModuleType

from gmpy2 import mpq, mpz

from uisel.base import Selector
from verification.engines.translation.sources import built_ins_of, codes_in, file_name

_BLIND = {
    "builtins": """abs all any bool dict divmod enumerate filter float frozenset int iter len list map max min next
        object range reversed round set slice sorted sum super tuple zip""",
    "abc": "ABC",
    "bisect": "bisect_left bisect_right insort_left insort_right",
    "collections": "Counter OrderedDict defaultdict deque",
    "copy": "copy deepcopy",
    "dataclasses": "replace",
    "fractions": "Fraction",
    "functools": "partial reduce",
    "heapq": "heapify heappop heappush heappushpop heapreplace merge nlargest nsmallest",
    "itertools": """accumulate chain combinations count dropwhile groupby islice pairwise permutations product repeat
        takewhile zip_longest""",
    "math": "ceil floor prod trunc",
    "operator": "add eq ge gt itemgetter le lt mul ne neg sub",
    "typing": "cast",
}
"""By module, what reaches a value only through its operators. A symbolic value follows those exactly, or stops."""

_REVEALING = {name for number in (mpq, mpz, Fraction, int, float) for name in dir(number)} - {"__init__"}
_REVEALING |= {"format", "format_map", "gi_frame", "gi_code", "tb_frame", "mro"}
"""Attributes that look inside a number, turn it into text, or lead to the interpreter's own objects."""

_OPERATIONS = {
    "FORMAT_VALUE": "puts a value into text",
    "FORMAT_SIMPLE": "puts a value into text",
    "FORMAT_WITH_SPEC": "puts a value into text",
    "BUILD_INTERPOLATION": "puts a value into text",
    "MATCH_CLASS": "matches a value against a class",
    "PUSH_EXC_INFO": "catches exceptions, which differ from one type to another",
    "IMPORT_NAME": "imports a module while it runs",
}
_ENDS_A_RAISE = ("STORE", "DELETE", "POP", "JUMP", "RETURN", "YIELD", "FOR_ITER")
_ASSIGNS = ("STORE_FAST", "STORE_DEREF")
_READS_ATTRIBUTE = ("LOAD_ATTR", "LOAD_METHOD")
_CALLS = ("PRECALL", "CALL")
_ONLY_FOR_PEOPLE = ("__repr__", "__str__", "__annotate_func__")

_BLANK_ENUM = enum.Enum("_BLANK_ENUM", {"ONLY": 1})
_BLANK_TUPLE = namedtuple("_BLANK_TUPLE", "only")
_HELPERS = {*vars(_BLANK_ENUM), *vars(_BLANK_TUPLE)} - {"ONLY", "only", "_member_map_", "_field_defaults"}
"""What Python puts into every enum or named tuple, but for the user's values."""
_ACCESSORS = (enum.property, type(_BLANK_TUPLE.only))


def objection(subject: object, entries: Collection[str] | None = None) -> str | None:
    """Why the code of this class or object may tell a number from a symbolic value, or None if it cannot.

    An object is the better subject, since the functions in its fields are then read too. With `entries`, a member of a
    class is read only if it is one of those, is special, or is named by code that is read.
    """
    seen: dict[tuple[int, bool], object] = {}
    named = set(entries or ())
    unnamed: list[_Reached] = []
    waiting = [_Reached("it", subject)]
    try:
        while waiting:
            reached = waiting.pop()
            if entries is not None and reached.member and reached.member not in named:
                unnamed.append(reached)
            elif (key := (id(reached.value), reached.is_method)) not in seen:
                seen[key] = reached.value
                waiting += _leads_of(reached)
                waiting += _leads_of_instance(reached)
                named.update(_names_in(reached.value))
            if not waiting:
                waiting = [member for member in unnamed if member.member in named]
                unnamed = [member for member in unnamed if member.member not in named]
    except _Objection as why:
        return str(why)
    return None


class _Objection(Exception):
    """Ends the search."""


@dataclasses.dataclass(frozen=True)
class _Reached:
    user: str
    """Where it is named, for people."""
    value: object
    member: str | None = None
    """Its name in a class, if only code that uses this name can reach it."""
    is_method: bool = False
    """Whether a call passes it an instance of its class first. A call such as `Rules.method(x)` may pass anything."""


def _names_in(value: object) -> Iterator[str]:
    if isinstance(value, FunctionType):
        for code in codes_in(value.__code__):
            yield from code.co_names


@cache
def _blind_by_identity() -> dict[int, object]:
    blind = {}
    for module, names in _BLIND.items():
        for name in names.split():
            value = getattr(import_module(module), name)
            blind[id(value)] = value
    return blind


def _is_blind(value: object) -> bool:
    if id(value) in _blind_by_identity():
        return True
    return isinstance(value, type) and issubclass(value, BaseException) and value.__module__ == "builtins"


def _is_foreign(value: object) -> bool:
    """Whether it comes with Python or with gmpy2."""
    package = str(getattr(value, "__module__", None) or "builtins").partition(".")[0]
    return package in sys.stdlib_module_names or package == "gmpy2"


def _leads_of(reached: _Reached) -> list[_Reached]:
    """What must be read next because of this value."""
    value = reached.value
    parts: Sequence[object]
    match value:
        case str() | bytes() if "%" in repr(value):
            raise _Objection(f"{reached.user} has a % format, which may put a value into text")
        case None | Number() | str() | bytes() | range() | MemberDescriptorType():
            return []
        case _ if value is Selector or value is enum.Enum or _is_blind(value):
            return []  # `Selector` reads and writes endpoints, and symbolic runs go round it.
        case FunctionType() if not _is_foreign(value):
            return list(_leads_of_function(value, reached.is_method))
        case type() if not _is_foreign(value):
            return list(_leads_of_class(value))
        case MethodType():
            parts = [value.__func__, value.__self__]
        case property():
            parts = [value.fget, value.fset]
        case staticmethod() | classmethod():
            parts = [value.__func__]
        case partial():
            parts = [value.func, value.args, value.keywords]
        case dict():
            parts = [type(value), getattr(value, "default_factory", None), *value.keys(), *value.values()]
        case tuple() | list() | set() | frozenset() | deque():
            parts = [type(value), *value]
        case _ if not _is_foreign(type(value)):
            return []
        case _:
            name = getattr(value, "__name__", f"a {type(value).__name__}")
            raise _Objection(f"{reached.user} uses {name}, which may look at a value's type, text or identity")
    is_method = isinstance(value, MethodType | property | classmethod)
    return [_Reached(reached.user, part, is_method=is_method) for part in parts]


def _leads_of_instance(reached: _Reached) -> list[_Reached]:
    """The fields and the class of a value, if the class is the user's. It may derive from anything, even `type`."""
    instance = reached.value
    if _is_foreign(type(instance)):
        return []
    fields = list(getattr(instance, "__dict__", {}).values())
    for cls in type(instance).__mro__:
        slots = [name for name, member in vars(cls).items() if isinstance(member, MemberDescriptorType)]
        fields += [getattr(instance, name, None) for name in slots]
    return [_Reached(reached.user, part) for part in (*fields, type(instance))]


def _leads_of_class(cls: type) -> Iterator[_Reached]:
    for base in cls.__bases__:
        if base.__module__ != "typing":
            yield _Reached(cls.__name__, base)
    for name, member in vars(cls).items():
        if name not in _ONLY_FOR_PEOPLE and not _is_filled_in(cls, name, member):
            is_special = name.startswith("_") and name.endswith("_")
            yield _Reached(f"{cls.__name__}.{name}", member, None if is_special else name, is_method=True)
    for field in getattr(cls, "__dataclass_fields__", {}).values():
        for default in (field.default, field.default_factory):
            if default is not dataclasses.MISSING:
                yield _Reached(f"{cls.__name__}.{field.name}", default)


def _is_filled_in(cls: type, name: str, member: object) -> bool:
    """Whether Python has put this member into the class, as it does for an enum, a named tuple or a dataclass."""
    function = getattr(member, "__func__", member)
    if issubclass(cls, enum.Enum | tuple) and name in _HELPERS:
        return not isinstance(function, FunctionType) or function.__module__ != cls.__module__
    if isinstance(member, _ACCESSORS):
        return getattr(member, "fget", None) is None
    if not (name.startswith("__") and name.endswith("__")):
        return name == "_abc_impl"
    if isinstance(function, FunctionType):
        return _is_foreign(function) or function.__code__.co_qualname.startswith("__create_fn__")
    return not callable(member)


def _content_of(cell: CellType, user: str) -> object:
    try:
        return cell.cell_contents
    except ValueError:
        raise _Objection(f"{user} uses a variable that is not defined yet") from None


def _instructions(code: CodeType) -> list[dis.Instruction]:
    return _disassembled(code, id(code))


@lru_cache(1024)
def _disassembled(code: CodeType, identity: int) -> list[dis.Instruction]:
    """Code objects that compare equal may still differ, as in their lines."""
    return [each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG"]


def _leads_of_function(function: FunctionType, is_method: bool) -> Iterator[_Reached]:
    title = f"{function.__code__.co_qualname} ({file_name(function.__globals__)}"
    closure = [_content_of(cell, f"{title})") for cell in function.__closure__ or ()]
    yield _Reached(f"{title})", [function.__defaults__, function.__kwdefaults__, vars(function), closure])
    for code in codes_in(function.__code__):
        instructions = _instructions(code)
        for index, instruction in enumerate(instructions):
            if not _only_feeds_a_raise(instructions[index:]):
                line = instruction.positions.lineno if instruction.positions else None
                user = f"{title}:{line or code.co_firstlineno})"
                yield from _leads_of_instruction(_Place(user, function, is_method, code, instructions, index))


def _only_feeds_a_raise(instructions: Sequence[dis.Instruction]) -> bool:
    """The text of an error changes no answer, since nothing may catch it."""
    for instruction in instructions:
        if instruction.opname == "RAISE_VARARGS":
            return True
        if instruction.opname.startswith(_ENDS_A_RAISE):
            return False
    return False


@dataclasses.dataclass(frozen=True)
class _Place:
    """One instruction, among its neighbours."""

    user: str
    function: FunctionType
    is_method: bool
    code: CodeType
    instructions: Sequence[dis.Instruction]
    index: int

    def at(self, offset: int) -> dis.Instruction:
        """The last instruction stands for any past it."""
        return self.instructions[min(self.index + offset, len(self.instructions) - 1)]

    def loads_self(self, offset: int) -> bool:
        """Whether that instruction loads the first parameter of a method, which is never assigned to."""
        has_self = self.is_method and self.code is self.function.__code__ and self.code.co_varnames[:1] == ("self",)
        if not has_self or self.at(offset).is_jump_target:
            return False
        if any(each.opname.startswith(_ASSIGNS) and "self" in each.argrepr for each in self.instructions):
            return False
        return self.at(offset).opname.startswith(("LOAD_FAST", "LOAD_DEREF")) and self.at(offset).argval == "self"


def _leads_of_instruction(place: _Place) -> Iterator[_Reached]:
    instruction = place.at(0)
    name = instruction.argval
    # After a jump, the operand may have come from anywhere.
    previous = None if instruction.is_jump_target else place.at(-1)
    match instruction.opname:
        case operation if operation in _OPERATIONS:
            raise _Objection(f"{place.user} {_OPERATIONS[operation]}")
        case "IS_OP" if previous is None or (previous.opname, previous.argval) != ("LOAD_CONST", None):
            raise _Objection(f"{place.user} compares identities with `is`")
        case "LOAD_ATTR" | "LOAD_METHOD" if name in _REVEALING or (name.startswith("__") and name != "__init__"):
            if name.startswith("__") or previous is None or not place.loads_self(-1):
                raise _Objection(f"{place.user} reads the attribute {name}, which may reveal a value's type or text")
        case "LOAD_CONST" if isinstance(name, str | bytes | tuple | frozenset):
            yield _Reached(place.user, name)
        case "LOAD_GLOBAL" if name not in place.function.__globals__ and name not in built_ins_of(place.function):
            raise _Objection(f"{place.user} uses {name}, which is not defined yet")
        case "LOAD_GLOBAL" | "LOAD_NAME":
            yield from _leads_of_global(place, name)


def _leads_of_global(place: _Place, name: str) -> Iterator[_Reached]:
    namespace = place.function.__globals__
    value = namespace.get(name, built_ins_of(place.function).get(name))
    offset = 1
    while isinstance(value, ModuleType) and place.at(offset).opname in _READS_ATTRIBUTE:
        namespace = vars(value)
        name = place.at(offset).argval
        value = getattr(value, name, None)
        offset += 1
    if not isinstance(value, Number) and _is_rebound(namespace, name):
        raise _Objection(f"{place.user} uses {name}, which a function may bind to anything")
    if value is type and place.loads_self(1) and place.at(2).opname in _CALLS:
        offset = 3 if place.at(2).opname == "CALL" else 4
        value = namespace.get(place.code.co_qualname.partition(".")[0])
    else:
        yield _Reached(place.user, value)
    if isinstance(value, type) and place.at(offset).opname in _READS_ATTRIBUTE:
        member = inspect.getattr_static(value, place.at(offset).argval, None)
        if isinstance(member, FunctionType) and not _is_foreign(member):
            yield _Reached(place.user, member)


def _is_rebound(namespace: Mapping[str, object], name: str) -> bool:
    """Whether a function or a method of this module assigns to this global."""
    definitions = list(namespace.values())
    for cls in [each for each in definitions if isinstance(each, type)]:
        definitions += [getattr(member, "__func__", member) for member in vars(cls).values()]
    for function in definitions:
        if isinstance(function, FunctionType) and function.__globals__ is namespace:
            for code in codes_in(function.__code__):
                instructions = _instructions(code) if name in code.co_names else ()
                if any((each.opname, each.argval) == ("STORE_GLOBAL", name) for each in instructions):
                    return True
    return False

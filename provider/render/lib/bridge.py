"""Runs the functions of users' Python libraries for templates: a request a line in, a reply a line out.

python-values.ts describes how values are written. Only the standard library is needed.
"""
import collections
import copy
import datetime
import functools
import importlib.machinery
import importlib.util
import inspect
import json
import operator
import os
import sys
import traceback

# Objects with no counterpart in a template stay here, and are used from there by their index.
kept = []
# Equal objects share a number, which stands for them as the key of a template's dict.
identities = {}
libraries = set()


def main():
    marker = sys.argv[1].encode()
    # A library, or a command that it starts, must neither read the requests nor print past the replies.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(1, 2)
    del sys.path[0]
    importlib.machinery.SourceFileLoader.get_data = read_unless_planted
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    for line in requests:
        reply = json.dumps(answer(json.loads(line)))
        sys.stdout.flush()
        sys.stderr.flush()
        replies.write(marker + reply.encode() + b"\n")
        replies.flush()


def read_unless_planted(_loader, path):
    """Python runs bytecode whoever wrote it. Told that there is none, it compiles the source."""
    with open(path, "rb") as file:
        if str(path).endswith(".pyc"):
            for status in (os.fstat(file.fileno()), os.lstat(os.path.dirname(path))):
                if status.st_uid not in (0, os.geteuid()) or status.st_mode & 0o022:
                    raise PermissionError(path)
        return file.read()


def answer(request):
    values = Values()
    try:
        args, keywords, variables = (values.decode(request[key]) for key in ("args", "keywords", "variables"))
        if request["operation"] == "call":
            result = call(args[0], args[1:], keywords, variables)
        elif request["operation"] == "method":
            result = call(getattr(args[0], args[1]), args[2:], keywords, variables)
        else:
            result = OPERATIONS[request["operation"]](*args)
        return {"result": values.encode(result), "arguments": values.encode_arguments()}
    except NeedsVariable as need:
        return {"needs": need.args[0]}
    except BaseException as error:
        return {"error": type(error).__name__, "message": str(error), "place": place_of(error)}


def load(path):
    libraries.add(path)
    if os.path.dirname(path) not in sys.path:
        sys.path.append(os.path.dirname(path))
    # Under its own name, a library called json.py or random.py would hide the standard module.
    name = "tmpl_lib_%d" % len(libraries)
    loader = importlib.machinery.SourceFileLoader(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(importlib.util.spec_from_loader(name, loader))
    loader.exec_module(module)
    return {name: value for name, value in vars(module).items() if is_function(value)}


def load_plugin(path):
    libraries.add(path)
    return own_module("plugins").load(path, own_module("stand_ins"))


@functools.lru_cache(maxsize=None)
def own_module(name):
    """A file beside this one. Their folder is not on the path, where it would hide users' modules."""
    spec = importlib.util.spec_from_file_location("tmpl_" + name, os.path.join(os.path.dirname(__file__), name + ".py"))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def is_function(value):
    """A decorator such as functools.lru_cache makes an object of another type."""
    return inspect.isfunction(value) or (callable(value) and inspect.isfunction(getattr(value, "__wrapped__", None)))


def call(function, args, keywords, variables):
    wish = getattr(getattr(function, "jinja_pass_arg", None), "name", None)
    if wish == "context" or getattr(function, "contextfunction", False) is True:
        args = [Context(variables)] + args
    elif wish is not None:
        raise NotImplementedError("a function cannot take Jinja's %s here; only pass_context works" % wish)
    return function(*args, **keywords)


def place_of(error):
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in libraries]
    if isinstance(error, SyntaxError) and error.filename in libraries:
        return "%s:%s" % (error.filename, error.lineno)
    return "%s:%s" % (frames[-1].filename, frames[-1].lineno) if frames else None


OPERATIONS = {
    "load": load, "load_plugin": load_plugin,
    "repr": repr, "str": str, "bool": bool, "len": len, "list": list, "getattr": getattr,
    "html": lambda value: value.__html__(),
    "hash": lambda value: identities.setdefault(value, len(identities)),
    "getitem": operator.getitem, "slice": lambda value, *bounds: value[slice(*bounds)], "contains": operator.contains,
    "==": operator.eq, "<": operator.lt, ">": operator.gt, "+": operator.add, "-": operator.sub, "*": operator.mul,
    "/": operator.truediv, "//": operator.floordiv, "%": operator.mod, "**": operator.pow,
}


class NeedsVariable(BaseException):
    """Ends a call, which is made again with that variable. So only what a function reads is fetched."""


class Context:
    """As much of Jinja's context as looks up variables by name."""

    def __init__(self, variables):
        self.variables = variables

    def resolve(self, name):
        if name not in self.variables:
            raise NeedsVariable(name)
        return self.variables[name]

    def __contains__(self, name):
        return not is_undefined(self.resolve(name))

    def __getitem__(self, name):
        if name not in self:
            raise KeyError(name)
        return self.resolve(name)

    def get(self, name, default=None):
        return self.resolve(name) if name in self else default


class Undefined(tuple):
    """Stands in for Jinja's where that is not installed: false, empty, and printed as nothing."""

    def __str__(self):
        return ""


class StrictUndefined:
    """The same for the kind that fails on any use."""

    def __init__(self, hint):
        self.hint = hint

    def fail(self, *_):
        raise ValueError(self.hint)

    __str__ = __bool__ = __len__ = __iter__ = __eq__ = __hash__ = __getitem__ = fail


class Omit:
    """Ansible's `omit`, which a plugin can only pass on."""

    def __repr__(self):
        return "<<Omit>>"


def undefined(hint, is_strict):
    try:
        return getattr(importlib.import_module("jinja2"), "StrictUndefined" if is_strict else "Undefined")(hint=hint)
    except ImportError:
        return StrictUndefined(hint) if is_strict else Undefined()


def is_undefined(value):
    return type(value).__name__ in ("Undefined", "StrictUndefined")


def markup(text):
    try:
        return importlib.import_module("markupsafe").Markup(text)
    except ImportError:
        return text


def moment(*parts):
    zone = None if parts[-1] is None else datetime.timezone(datetime.timedelta(minutes=parts[-1]))
    return datetime.datetime(*parts[:-1], tzinfo=zone)


MAKERS = {
    "undefined": undefined, "omit": Omit, "markup": markup, "date": datetime.date, "datetime": moment,
    "timedelta": lambda microseconds: datetime.timedelta(microseconds=microseconds),
}


def is_copyable(value):
    try:
        return type(copy.copy(value)) is type(value)
    except Exception:
        return False


def additions_of(value):
    """The attributes that a dict's subclass adds or replaces. An OrderedDict's views show what a dict's do."""
    def is_plain(name):
        bases = (dict, collections.OrderedDict) if name in ("keys", "values", "items") else (dict,)
        return any(hasattr(base, name) and getattr(type(value), name) == getattr(base, name) for base in bases)

    return [name for name in dir(value) if not is_plain(name)]


class Values:
    """The values of one request and its reply. Both sides number them alike, so each keeps its identity."""

    def __init__(self):
        self.numbered = []
        self.numbers = {}
        self.arguments = []

    def number(self, value):
        self.numbers[id(value)] = len(self.numbered)
        self.numbered.append(value)
        return value

    def decode(self, data):
        if not isinstance(data, list):
            return data
        kind, *rest = data
        if kind in ("int", "float"):
            return {"int": int, "float": float}[kind](rest[0])
        if kind in ("same", "object"):
            return (self.numbered if kind == "same" else kept)[rest[0]]
        if kind == "tuple":
            return tuple(map(self.decode, rest[0]))
        if kind in MAKERS:
            return self.number(MAKERS[kind](*map(self.decode, rest)))
        # A dict of a subclass has its items there, and the rest here. What a template does to it stays in that render.
        value = self.number([] if kind == "list" else {} if kind == "dict" else copy.copy(kept[rest[1]]))
        self.arguments.append(value)
        items = [self.decode(item) for item in rest[0]]
        if kind == "list":
            value.extend(items)
        else:
            base = collections.OrderedDict if isinstance(value, collections.OrderedDict) else dict
            base.clear(value)
            for key, item in zip(items[::2], items[1::2]):
                base.__setitem__(value, key, item)
        return value

    def encode(self, value):
        if value is None or type(value) in (bool, str):
            return value
        if type(value) in (int, float):
            return [type(value).__name__, repr(value)]
        if id(value) in self.numbers:
            return ["same", self.numbers[id(value)]]
        if isinstance(value, str) and hasattr(value, "__html__"):
            return ["markup", str(value)]
        if is_undefined(value):
            return ["undefined", getattr(value, "_undefined_message", "a Python function returned an undefined value")]
        if isinstance(value, tuple):
            return ["tuple", self.encode_items(value), getattr(value, "_fields", None)]
        if isinstance(value, dict) and type(value) is not dict and is_copyable(value):
            kept.append(value)
            handle = len(kept) - 1
            return ["subdict", self.encode_items(self.number(value)), handle, type(value).__name__, additions_of(value)]
        if isinstance(value, (list, dict)):
            return ["list" if isinstance(value, list) else "dict", self.encode_items(self.number(value))]
        kept.append(value)
        return ["object", len(kept) - 1, type(value).__name__, callable(value), hasattr(type(value), "__html__")]

    def encode_items(self, value):
        items = [item for pair in value.items() for item in pair] if isinstance(value, dict) else value
        return [self.encode(item) for item in items]

    def encode_arguments(self):
        """What the lists and dicts of the request hold now, since a function may have changed them."""
        return [[self.numbers[id(value)], self.encode_items(value)] for value in self.arguments]


main()

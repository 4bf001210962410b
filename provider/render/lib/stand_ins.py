"""What plugins most often import from Ansible, for a machine that does not have it. Any other name fails to import."""
import collections.abc
import importlib
import sys
import types


def install_unless_real():
    try:
        importlib.import_module("ansible.errors")
    except ImportError:
        for name, members in MODULES.items():
            vars(package("ansible." + name)).update(members)


def package(name):
    if name not in sys.modules:
        module = sys.modules[name] = types.ModuleType(name)
        module.__path__ = []
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(package(parent), child, module)
    return sys.modules[name]


class AnsibleError(Exception):
    def __init__(self, message="", *_details, **_named_details):
        super().__init__(message)
        self.message = str(message)


class AnsibleFilterError(AnsibleError):
    pass


class AnsibleTypeError(AnsibleError, TypeError):
    pass


class AnsibleUndefinedVariable(AnsibleError):
    pass


class Display:
    """Warnings and plain messages are printed. The rest is for Ansible's verbose modes."""

    verbosity = 0

    def display(self, msg, *_details, **_named_details):
        print(msg)

    def debug(self, *_details, **_named_details):
        pass

    warning = deprecated = error = display
    v = vv = vvv = vvvv = vvvvv = vvvvvv = verbose = debug


def to_text(obj, encoding="utf-8", errors=None, nonstring="simplerepr"):
    if isinstance(obj, bytes):
        return obj.decode(encoding, error_handler(errors))
    if isinstance(obj, str) or nonstring == "passthru":
        return obj
    if nonstring not in ("simplerepr", "empty"):
        raise TypeError("expected text or bytes, not %s" % type(obj).__name__)
    return str(obj) if nonstring == "simplerepr" else ""


def to_bytes(obj, encoding="utf-8", errors=None, nonstring="simplerepr"):
    text = obj if isinstance(obj, bytes) else to_text(obj, nonstring=nonstring)
    return text.encode(encoding, error_handler(errors)) if isinstance(text, str) else text


def error_handler(name):
    return "surrogateescape" if name is None or name.startswith("surrogate_") else name


def is_string(seq):
    return isinstance(seq, (str, bytes))


def of_kind(kind):
    return lambda seq, include_strings=False: isinstance(seq, kind) and (include_strings or not is_string(seq))


CONVERTERS = {"to_text": to_text, "to_native": to_text, "to_bytes": to_bytes}
CONTAINERS = {name: getattr(collections.abc, name) for name in collections.abc.__all__ if name != "ByteString"}

MODULES = {
    "errors": {
        "AnsibleError": AnsibleError, "AnsibleUndefinedVariable": AnsibleUndefinedVariable,
        "AnsibleFilterError": AnsibleFilterError, "AnsibleTemplatePluginError": AnsibleFilterError,
        "AnsibleTypeError": AnsibleTypeError, "AnsibleFilterTypeError": AnsibleTypeError,
    },
    "module_utils._text": CONVERTERS,
    "module_utils.common.text.converters": CONVERTERS,
    "module_utils.common._collections_compat": CONTAINERS,
    "module_utils.common.collections": {
        "is_string": is_string, "is_sequence": of_kind(collections.abc.Sequence),
        "is_iterable": of_kind(collections.abc.Iterable),
    },
    "module_utils.six": {
        "PY2": False, "PY3": True, "string_types": (str,), "integer_types": (int,), "text_type": str,
        "binary_type": bytes, "iteritems": lambda mapping: iter(mapping.items()),
        "iterkeys": lambda mapping: iter(mapping.keys()), "itervalues": lambda mapping: iter(mapping.values()),
    },
    "utils.display": {"Display": Display},
}

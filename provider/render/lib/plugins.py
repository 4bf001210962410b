"""Loads one of Ansible's filter or test plugins, for bridge.py."""
import collections.abc
import functools
import importlib
import importlib.util
import re
import sys
import types

IN_COLLECTION = re.compile(r"(.*/ansible_collections)/(\w+)/(\w+)/plugins/(filter|test)/([^/.]+)\.py")


def load(path, stand_ins):
    """The file's filters and its tests, each under all the names that Ansible gives them."""
    stand_ins.install_unless_real()
    found = IN_COLLECTION.fullmatch(path)
    if found:
        module, prefixes = import_from_collection(*found.groups()), ["%s.%s." % found.group(2, 3)]
    else:
        module, prefixes = import_file(path), ["", "ansible.legacy."]
    filters = module.FilterModule().filters() if hasattr(module, "FilterModule") else {}
    tests = module.TestModule().tests() if hasattr(module, "TestModule") else {}
    return [
        {prefix + name: finishing(function, finish) for name, function in table.items() for prefix in prefixes}
        for table, finish in ((filters, materialize), (tests, bool))
    ]


def import_file(path):
    # Under its own name, or with its folder on the path, a plugin called toml.py would hide the module that it needs.
    spec = importlib.util.spec_from_file_location("tmpl_plugin_" + re.sub(r"\W", "_", path), path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def import_from_collection(root, namespace, collection, kind, name):
    """By its full name, so that it can import the rest of its collection."""
    package = sys.modules.setdefault("ansible_collections", types.ModuleType("ansible_collections"))
    folders = list(getattr(package, "__path__", []))
    package.__path__ = folders if root in folders else folders + [root]
    importlib.invalidate_caches()
    return importlib.import_module(".".join(["ansible_collections", namespace, collection, "plugins", kind, name]))


def finishing(function, finish):
    @functools.wraps(function)
    def call(*args, **keywords):
        return finish(function(*args, **keywords))

    return call


def materialize(value):
    return list(value) if isinstance(value, (collections.abc.Iterator, collections.abc.MappingView)) else value

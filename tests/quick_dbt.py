"""Spares dbt work that it repeats in each of this process's builds, and that shapes no SQL.

Builds that the tests start as processes of their own run dbt as it comes.
"""

from functools import cache

import parsedatetime
from dbt.context.macros import MacroNamespace
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.events.base_types import DebugLevel
from dbt_common.events.event_manager import EventManager

from proxfert.build.progress import FOLLOWED_EVENTS


def apply(patch):
    compile_templates_once(patch)
    merge_macro_names_once(patch)
    drop_the_debug_log(patch)
    patch.setattr(parsedatetime, "Constants", cache(parsedatetime.Constants))  # For each query.
    # A module's name for a warning. Under pytest-xdist, dbt's search of the stack takes 2 seconds.
    patch.setattr(BehaviorFlagRendered, "_default_source", staticmethod(lambda: "dbt"))


def compile_templates_once(patch):
    made, compile_anew = {}, MacroFuzzEnvironment.compile

    def compile_once(environment, source):
        if (key := (type(environment), source)) not in made:
            made[key] = compile_anew(environment, source)
        return made[key]

    patch.setattr(MacroFuzzEnvironment, "compile", compile_once)


def merge_macro_names_once(patch):
    """For each step, dbt looks every macro up in each of five places in turn."""

    def look_up(namespace, name):
        if not hasattr(namespace, "merged"):
            namespace.merged = {}
            for place in reversed([*namespace._search_order()]):
                namespace.merged.update(place)
        return namespace.merged[name]

    patch.setattr(MacroNamespace, "__getitem__", look_up)


def drop_the_debug_log(patch):
    """dbt words thousands of these messages in a build, whether or not any log takes them."""
    make, fire = DebugLevel.__init__, EventManager.fire_event

    def is_wanted(event):
        return not isinstance(event, DebugLevel) or type(event).__name__ in FOLLOWED_EVENTS

    def make_if_wanted(event, **fields):
        if is_wanted(event):
            make(event, **fields)

    def fire_if_wanted(manager, event, *arguments, **options):
        if is_wanted(event):
            fire(manager, event, *arguments, **options)

    patch.setattr(DebugLevel, "__init__", make_if_wanted)
    patch.setattr(EventManager, "fire_event", fire_if_wanted)

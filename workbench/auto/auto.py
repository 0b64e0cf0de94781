"""The default method."""

from dataclasses import replace

from exact.backends.cpsat import cpsat
from exact.core.errors import InfeasibleError, RefusedError
from exact.core.instance import Instance
from exact.core.method import Answer, exact_method
from exact.core.run import call
from exact.enumeration import effort, enumeration


@exact_method()
def auto(instance: Instance) -> Answer:
    """Choose an exact method by the features of the instance."""
    if reason := instance.problem.obstruction(instance):
        raise InfeasibleError(reason)
    if effort(instance) > 2**18:
        try:
            return replace(call(cpsat, instance, {}), note="used cpsat")
        except RefusedError:
            pass
    return replace(call(enumeration, instance, {}), note="used enumeration")

"""Cycles, reversibility and soundness of Petri nets, with certificates that are checked in exact integers.

    net = pncycle.read("model.pnml")
    answer = net.sound(timeout=10)
    print(answer)
"""

from ._answer import Answer, Suspect
from ._calls import Error, ModelWarning, Rejected, Undecided
from ._library import VERSION as __version__
from ._net import Net, from_dict, read
from ._pm4py import check_soundness, from_pm4py
from ._structure import Arc

__all__ = ["Answer", "Arc", "Error", "ModelWarning", "Net", "Rejected", "Suspect", "Undecided", "__version__",
           "check_soundness", "from_dict", "from_pm4py", "read"]

"""The ways in which the virtual unit can be awkward."""

from dataclasses import dataclass, field

from cordwright.devices.dp4.firmware import DEMO_SEED, SEEDS


@dataclass
class Quirks:
    selectors: bool = False
    """Its panel has been left on a parameter of unit C."""
    ignores: frozenset[str] = field(
        default=frozenset(), metadata={"values": ("1-unit", "2-unit", "4-unit", "config", "system"), "usual": "system"}
    )
    """The kinds that it neither sends nor takes."""
    unsaved: bool = False
    """Its edit buffer holds work that is stored nowhere."""
    shuffle: int = field(default=DEMO_SEED, metadata={"values": SEEDS, "usual": 1})
    """The seed of the order in which it keeps parameters. Only the demo's order is known without learning."""
    refuse: int = field(default=0, metadata={"values": range(1, 1_000_000), "usual": 5})
    """Answers the message of that number, counting from 1, with an error. It counts down to it."""

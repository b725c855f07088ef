from cordwright.devices.proteus2000.cord_routes import CORDS, cord_values
from cordwright.devices.proteus2000.protocol.preset import Layout
from cordwright.devices.proteus2000.virtual.demo import demo_preset


def test_cords_read_at_once_are_those_read_one_by_one_also_where_the_layout_has_fewer():
    whole = demo_preset(0)
    for preset in (whole, whole.in_layout(Layout(general=20, arp=19, layers=2, cords=30))):
        for layer, cords in CORDS.items():
            assert cord_values(preset, layer) == tuple(preset.get(at) for cord in cords for at in cord.addresses)

"""Dragging the morph pad and making variations, in the real window on a unit at wire speed."""

import asyncio
import time

from PySide6.QtCore import QEvent

from benchmarks.common import Result, in_qt, percentile_95, window_on_a_wire
from benchmarks.mouse import send_mouse
from cordwright.devices.connect import DEMO_ROUTE
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.midi.port import wire_time
from cordwright.tools.variations import vary

_STEPS, _FRAME, _ROUNDS = 240, 1 / 60, 5


async def _measure() -> list[Result]:
    async with window_on_a_wire() as window:
        connection = await window.rack.connect_to(DEMO_ROUTE)
        views = window.pages.open("Create").views
        await asyncio.sleep(0.5)  # its list asks for names
        connection.stop_background_work()
        morph, patches = views.open("Morph"), [preset_patch(PresetDump(demo_preset(number))) for number in range(4)]
        for patch in patches:
            morph.show_for(patch)
        await asyncio.sleep(2)
        began = time.process_time()
        for _ in range(20):
            window.repaint()
        whole = (time.process_time() - began) / 20 * 1000

        pad, frames = morph.pad, []
        send_mouse(pad, QEvent.Type.MouseButtonPress, pad.point((0.5, 0.5)))
        for step in range(_STEPS):
            began = time.process_time()
            send_mouse(pad, QEvent.Type.MouseMove, pad.point((step * 0.037 % 1, step * 0.061 % 1)))
            await asyncio.sleep(_FRAME)
            frames.append((time.process_time() - began) * 1000)
        send_mouse(pad, QEvent.Type.MouseButtonRelease, pad.point(pad.position))
        began = time.perf_counter()
        await connection.live.arrived()
        lag, dump = time.perf_counter() - began, wire_time(len(patches[0].data))

        variations, done = views.open("Variations"), asyncio.Event()
        variations.breeder.changed.connect(lambda: variations.breeder.is_busy or done.set())
        await done.wait()  # it starts with the edited sound
        instruments, rounds = window.pages.first_page.editor.instruments(), []
        for patch in (patches[1:] + patches[:1]) * _ROUNDS:
            done.clear()
            began = time.perf_counter()
            variations.show_for(patch)
            await done.wait()
            shown = time.perf_counter()
            # With the window's seed, the script would find its cords already worked out.
            seed, amount = variations.recipe.seed + 1, variations.recipe.percent / 100
            vary([patch], amount=amount, seed=seed, count=12, instruments=instruments)
            rounds.append((shown - began, time.perf_counter() - shown))
            variations.seed.binding.show(seed + 1)
            await asyncio.sleep(0.2)
    in_window, bare = (sum(each) / len(rounds) * 1000 for each in zip(*rounds, strict=True))
    frame = percentile_95(frames)
    return [
        Result("Morph drag, work per frame, 95th percentile", frame / whole, 3, "whole repaints", f"{frame:.1f} ms"),
        Result("Last morph position reaches the unit", lag / dump, 3, "dumps' wire time", f"{lag:.2f} s"),
        Result("Twelve variations in the window", in_window / bare, 2, "times a script's", f"{in_window:.0f} ms"),
    ]


def measure() -> list[Result]:
    return in_qt(_measure)

"""MIDI learn in the window: it hears the knobs, and tells the controls what to show."""

from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication, QWidget

from cordwright_ui.rack.inputs import Inputs
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.learn_sign import Sign
from cordwright_ui.window.knob_assignments import NOT_KNOBS, Assignments, Knob, Knobs, Target
from cordwright_ui.window.learn_targets import Targets
from cordwright_ui.window.workspace import Workspace

_TOPIC = "learn"


class MidiLearn:
    def __init__(self, window: QWidget, services: Services, inputs: Inputs, workspace: Workspace) -> None:
        self.assignments = Assignments(services.settings, services.notices)
        self._window, self._services, self._workspace = window, services, workspace
        self._inputs = inputs
        self._targets, self._knobs = Targets(workspace), Knobs()
        self._wanted: Target | None = None

    def start(self) -> None:
        services, inputs = self._services, self._inputs
        Control.learner = self
        self._window.destroyed.connect(lambda: self._leave_controls())
        inputs.takes_control = self._hear
        inputs.may_take = self._knobs_of_interest
        self.assignments.changed.connect(inputs.reroute)
        inputs.changed.connect(self._inputs_changed)
        inputs.use_controller(services.settings.get("controller", ""))
        services.notices.changed.connect(lambda: self._notices_changed())
        self._workspace.unit_changed.connect(lambda: self.cancel())
        self.assignments.changed.connect(self._repaint)
        if self.assignments.knobs:
            self._repaint()

    def _leave_controls(self) -> None:
        if Control.learner is self:
            Control.learner = None

    def sign(self, control: Control) -> Sign | None:
        if not (self._wanted or self.assignments.knobs):
            return None
        if (target := self._targets.of(control)) == self._wanted:
            return Sign(None)
        knob = self.assignments.knobs.get(target)
        return Sign(str(knob), self._knobs.way(knob, control.binding)) if knob else None

    def learn(self, control: Control) -> None:
        self._wanted = self._targets.of(control)
        self._ask_for_a_knob()
        self._repaint()

    def learn_focused(self) -> None:
        """The control that has the keys, or else the one under the mouse. Asking again cancels."""
        widgets = (QApplication.focusWidget(), QApplication.widgetAt(QCursor.pos()))
        control = next((each for each in widgets if isinstance(each, Control)), None)
        if self._wanted and (control is None or self._targets.of(control) == self._wanted):
            self.cancel()
        elif control and not control.state.limits.read_only:
            self.learn(control)
        else:
            text = "First click the control that a knob should move, or right-click it and choose MIDI Learn."
            self._services.notices.post(_TOPIC, text, "info")

    def cancel(self) -> None:
        if self._wanted:
            self._services.notices.withdraw(_TOPIC)

    def forget(self, control: Control) -> None:
        self.assignments.remove(self._targets.of(control))

    def show_list(self) -> None:
        from cordwright_ui.widgets.dialogs import run_dialog
        from cordwright_ui.window.learn_dialog import LearnDialog

        self._services.tasks.spawn(
            run_dialog(LearnDialog(self._window, self._services, self._inputs, self.assignments))
        )

    def _ask_for_a_knob(self) -> None:
        if (target := self._wanted) is None:
            return
        inputs, notices = self._inputs, self._services.notices
        if names := " or ".join(dict.fromkeys(filter(None, (inputs.controller_name, inputs.keyboard_name)))):
            notices.post(
                _TOPIC, f"Turn a knob on {names} to bind it to {target.name}.", "info", {"Cancel": self.cancel}
            )
        else:
            text = f"No MIDI input is chosen, so no knob can be heard. Choose your controller to bind {target.name}."
            notices.post(_TOPIC, text, "warning", {"Choose an Input…": lambda: self._choose_input(target)})

    def _choose_input(self, target: Target) -> None:
        self._wanted = target  # answering the notice has withdrawn it
        self._ask_for_a_knob()
        self.show_list()

    def _notices_changed(self) -> None:
        """Learning lasts as long as the notice that tells of it."""
        if self._wanted and _TOPIC not in self._services.notices.standing:
            self._wanted = None
            self._repaint()
        self._inputs.reroute()

    def _knobs_of_interest(self) -> set[Knob]:
        if self._wanted:
            return {Knob(channel, number) for channel in range(16) for number in range(128) if number not in NOT_KNOBS}
        return set(self.assignments.knobs.values())

    def _inputs_changed(self) -> None:
        self._knobs.forget()
        self._ask_for_a_knob()
        if self.assignments.knobs:
            self._repaint()

    def _hear(self, channel: int, controller: int, position: int) -> bool:
        """True if the knob is ours, and so not for the unit."""
        knob, remarked = Knob(channel, controller), self._services.notices.remarked
        if (wanted := self._wanted) and controller not in NOT_KNOBS:
            former = self.assignments.target_of(knob, wanted.family)
            self._knobs.note(knob, position)
            self.cancel()
            self.assignments.bind(wanted, knob)
            instead = f", instead of {former.name}" if former and former != wanted else ""
            remarked.emit(f"{knob} now moves {wanted.name}{instead}")
            return True
        target = self.assignments.target_of(knob, self._workspace.family)
        if target and (binding := self._targets.binding(target)):
            way = self._knobs.way(knob, binding)
            remarked.emit(self._knobs.turn(knob, position, binding))
            if way != self._knobs.way(knob, binding):
                self._repaint()
            return True
        self._knobs.note(knob, position)
        if target:
            remarked.emit(f"{knob} is bound to {target.name}, which is not ready or not there")
        return target is not None

    def _repaint(self) -> None:
        for window in QApplication.topLevelWidgets():
            window.update()

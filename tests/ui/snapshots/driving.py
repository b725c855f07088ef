"""Working the Snapshots window."""

from tests.ui.driver import click


async def opened(ui):
    ui.command("snapshots")
    await ui.pause(0.2)
    return ui.window.tools.opened["snapshots"]


async def saved(ui):
    dialog = await opened(ui)
    click(dialog.save)
    await ui.until(lambda: dialog.job is None or not dialog.job.is_running)
    await ui.pause(0.2)
    return dialog


async def finished(ui, dialog):
    """It gives the job, once its step has ended."""
    await ui.until(lambda: not dialog.job.is_running and not ui.tasks.titled)
    await ui.pause()
    return dialog.job


async def pressed(ui, dialog, button):
    assert button.isVisible()
    assert button.isEnabled()
    click(button)
    return await finished(ui, dialog)


async def recalled(ui, dialog):
    job = await pressed(ui, dialog, dialog.details.recall)
    return await pressed(ui, dialog, job.go)

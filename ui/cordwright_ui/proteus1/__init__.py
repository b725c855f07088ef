"""The pages for the Proteus/1, /2 and /3. Private."""

from cordwright_ui.models.page import PageEntry

PAGES = (
    PageEntry("Edit", "cordwright_ui.proteus1.edit_page:EditPage", ("preset",)),
    PageEntry("Setup", "cordwright_ui.proteus1.setup_page:SetupPage", ("settings", "channels")),
    PageEntry("Map", "cordwright_ui.proteus1.program_map:MapPage", ("map",)),
    PageEntry("Tuning", "cordwright_ui.proteus1.tuning:TuningPage", ("tuning",)),
)

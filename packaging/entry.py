from cordwright_ui.cli.main import main

main()

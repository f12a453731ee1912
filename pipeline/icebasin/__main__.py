from icebasin.cli import main

main()

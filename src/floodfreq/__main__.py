from floodfreq.cli.main import main

main()

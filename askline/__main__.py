from askline.cli import main

main()

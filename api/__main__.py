from twingreedy.pipeline.cli import main

raise SystemExit(main())

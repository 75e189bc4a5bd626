"""The command as a whole process, which may tune the garbage collector as no library should."""

import gc
import sys


def run() -> None:
    # Hardly anything here makes cycles, and looking for them is a tenth of a short run.
    gc.set_threshold(200_000)
    try:
        from marclint.cli import main

        status = main()
    except KeyboardInterrupt:
        status = 130
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    run()

"""The `minij` command."""

import signal
import sys

from ._native import command


def main() -> int:
    # Python never runs again to hear of Ctrl-C, which the command must find as a shell would leave it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(sys.argv)


if __name__ == "__main__":
    sys.exit(main())

"""`python -m sprite_cc` is `sprite-cc`, for an environment whose programs are not on PATH."""

import os
import signal
import subprocess
import sys

from sprite_cc import find_compiler


def main() -> None:
    try:
        command = [str(find_compiler()), *sys.argv[1:]]
    except FileNotFoundError as error:
        sys.exit(f"error: {error}")
    if sys.platform == "win32":
        # No process can take another's place there, so this one waits, and leaves Ctrl-C to the compiler.
        signal.signal(signal.SIGINT, lambda _number, _frame: None)
        sys.exit(subprocess.call(command))
    else:
        # Python ignores this signal, and the compiler's programs would inherit that.
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        os.execv(command[0], command)


if __name__ == "__main__":
    main()

"""Runs a program on a pseudo-terminal, and interrupts it. Prints what the terminal got.

usage: terminal.py ctrl-c PATTERN PROGRAM...    types Ctrl-C once the terminal shows the pattern
       terminal.py SIGNAL GLOB PROGRAM...       sends SIGTERM, say, while a file matches the glob

The terminal is 50 columns wide. The program's standard output goes to the file `stdout`. The exit
status is the program's, as a shell gives it.
"""

import fcntl
import glob
import os
import pty
import re
import signal
import struct
import sys
import termios
from typing import NoReturn

COLUMNS = 50
HANG_S = 120


def become(command: list[str]) -> NoReturn:
    fcntl.ioctl(2, termios.TIOCSWINSZ, struct.pack("4H", 24, COLUMNS, 0, 0))
    modes = termios.tcgetattr(2)
    modes[3] = modes[3] & ~termios.ECHO | termios.NOFLSH  # else Ctrl-C discards unread output
    termios.tcsetattr(2, termios.TCSANOW, modes)
    os.dup2(os.open("stdout", os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666), 1)
    for number in (signal.SIGINT, signal.SIGHUP, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    os.execvpe(command[0], command, {**os.environ, "TERM": "xterm"})


def read(terminal: int) -> bytes:
    """Empty once the program has ended."""
    try:
        return os.read(terminal, 4096)
    except OSError:
        return b""


def type_ctrl_c(terminal: int, pattern: str) -> bytes:
    shown = b""
    while not re.search(pattern.encode(), shown):
        more = read(terminal)
        if not more:
            sys.exit(f"it ended without showing {pattern}: {shown!r}")
        shown += more
    os.write(terminal, b"\x03")
    return shown


def signal_while_file_exists(child: int, number: int, pattern: str) -> None:
    """Looks while the program is stopped, so that the file is still there when the signal comes."""
    while True:
        os.kill(child, signal.SIGSTOP)
        if not os.WIFSTOPPED(os.waitpid(child, os.WUNTRACED)[1]):
            sys.exit(f"it ended, and no file was seen to match {pattern}")
        is_there = bool(glob.glob(pattern))
        if is_there:
            os.kill(child, number)
        os.kill(child, signal.SIGCONT)
        if is_there:
            return
        while not glob.glob(pattern) and not has_ended(child):
            pass


def has_ended(child: int) -> bool:
    return os.waitid(os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT) is not None


def main(action: str, pattern: str, *command: str) -> int:
    child, terminal = pty.fork()
    if child == 0:
        become(list(command))
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.alarm(HANG_S)
    shown = b""
    if action == "ctrl-c":
        shown = type_ctrl_c(terminal, pattern)
    else:
        signal_while_file_exists(child, signal.Signals[action], pattern)
    while more := read(terminal):
        shown += more
    sys.stdout.buffer.write(shown)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return status if status >= 0 else 128 - status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""Runs a command in a pseudo-terminal: in-pty.py COLUMNS ROWS COMMAND...

Standard input and output are the terminal's. Each line on descriptor 3 is "size COLUMNS ROWS" or "signal NAME".
Standard error says, at the end, whether the terminal's modes are what they were.
"""

import fcntl, os, select, signal, struct, subprocess, sys, termios

master, slave = os.openpty()


def resize(columns, rows):
    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("HHHH", int(rows), int(columns), 0, 0))


resize(*sys.argv[1:3])
modes = termios.tcgetattr(slave)
child = subprocess.Popen(
    sys.argv[3:],
    stdin=slave,
    stdout=slave,
    stderr=slave,
    start_new_session=True,
    preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
)
while True:
    has_ended = child.poll() is not None
    ready = select.select([master, 0, 3], [], [], 0.02)[0]
    if has_ended and master not in ready:
        break
    for source in ready:
        data = os.read(source, 65536)
        if not data:
            sys.exit(1)
        if source == master:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif source == 0:
            os.write(master, data)
        else:
            for verb, *words in map(str.split, data.decode().splitlines()):
                resize(*words) if verb == "size" else child.send_signal(getattr(signal, words[0]))
sys.stderr.write("same modes" if termios.tcgetattr(slave) == modes else "other modes")
sys.exit(child.returncode)

"""A display of the test's own, which it can look at and click on."""

import contextlib
import os
import re
import struct
import subprocess
import time

WIDTH, HEIGHT = 1400, 850


class Screen:
    def __init__(self, folder, number):
        self.pixels = folder / "Xvfb_screen0"
        self.environment = {**os.environ, "DISPLAY": f":{number}", "LIBGL_ALWAYS_SOFTWARE": "1",
                            "QT_QPA_PLATFORM": "xcb", "QT_SCALE_FACTOR": "1", "HOME": str(folder),
                            "XDG_RUNTIME_DIR": str(folder)}

    def do(self, *words):
        """Runs xdotool."""
        done = subprocess.run(["xdotool", *map(str, words)], env=self.environment, capture_output=True, text=True)
        time.sleep(0.1)
        return done.stdout

    def shows(self, title):
        return bool(self.do("search", "--onlyvisible", "--name", title))

    def click(self, x, y):
        self.do("mousemove", int(x), int(y), "click", 1)

    def find(self, colour):
        """The left, top, right and bottom of the wide patches of that colour, given as 0xRRGGBB; or nothing."""
        image = self.pixels.read_bytes()  # in the format of xwd
        header = struct.unpack(">25I", image[:100])
        start = header[0] + 12 * header[19]
        run = re.compile(b"(?s)(?:" + re.escape(colour.to_bytes(3, "little")) + b".){200,}")
        rows = [(y, run.search(image[start + y * header[12]:start + (y + 1) * header[12]])) for y in range(HEIGHT)]
        rows = [(y, match) for y, match in rows if match]
        return rows and (rows[0][1].start() // 4, rows[0][0], rows[0][1].end() // 4, rows[-1][0] + 1)


@contextlib.contextmanager
def own_screen(folder):
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten", "tcp",
                               "-noreset", "-fbdir", folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    try:
        yield Screen(folder, int(server.stdout.readline()))
    finally:
        server.terminate()
        server.communicate()

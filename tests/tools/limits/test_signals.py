"""A command ends on Ctrl-C and SIGTERM even as process 1, for which the kernel has no default action."""

import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

LONG_PROOF = ["accuracy", "--preset=mlt-b", "--format=f64", "--iterations=8", "--samples=100000000"]


class ProcessOne(unittest.TestCase):
    def computing_child(self, parent):
        """The process that `unshare` has forked, once its worker thread has started."""
        for _ in range(6000):
            children = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
            if children and len(os.listdir(f"/proc/{children[0]}/task")) > 1:
                return int(children[0])
            time.sleep(0.01)
        self.fail("the command did not start")

    def test_each_signal_ends_a_long_command(self):
        command = ["unshare", "--pid", "--fork", "--kill-child", os.environ["RSQRT_BIN"], *LONG_PROOF]
        for number in [signal.SIGINT, signal.SIGTERM]:
            environment = os.environ | {"RAYON_NUM_THREADS": "1"}
            with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
                os.kill(self.computing_child(process.pid), number)
                self.assertEqual(process.wait(), 128 + number)

"""The example for Dask, on the cluster that it starts on the loopback address."""
import runpy
import unittest

import numpy as np

from patterns import ROOT, optional, run_python

EXAMPLE = ROOT / "examples/python/many_fields.py"


class Cluster(unittest.TestCase):
    def test_it_gives_the_serial_table(self):
        optional("distributed")
        measure_field = runpy.run_path(EXAMPLE)["measure_field"]
        serial = optional("pandas").concat(map(measure_field, range(12)))
        self.assertEqual(run_python(EXAMPLE), serial.to_csv(index=False))
        filaments = serial[serial.part == 1]
        misfits = np.sin(np.radians(filaments.strike - (90 - 15 * filaments.field)))
        self.assertEqual(len(filaments), 12)
        self.assertLess(misfits.abs().max(), 0.05)

    def test_it_listens_only_on_loopback(self):
        optional("distributed")
        psutil = optional("psutil")
        this = psutil.Process()
        with runpy.run_path(EXAMPLE)["local_cluster"](workers=1):
            ours = {process.pid for process in [this, *this.children(recursive=True)]}
            hosts = {socket.laddr.ip for socket in psutil.net_connections()
                     if socket.status == "LISTEN" and socket.pid in ours}
        self.assertEqual(hosts, {"127.0.0.1"})


if __name__ == "__main__":
    unittest.main()

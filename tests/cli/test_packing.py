"""Compressed files, zips, and kinds of file that are refused by name."""
import gzip
import io
import subprocess
import tarfile
import unittest

from catalogues import PACKINGS, catalogue, events_at, zipped
from program import PROGRAM, ProgramTest, as_csv, band_in_clutter

TABLE = as_csv(band_in_clutter(2000)).encode()
EVENTS = events_at([(1.5, 2.5, 3), (2.5, 2.5, 4), (2, 3, 5)])


class Packed(ProgramTest):
    def test_any_format_may_be_packed_in_any_way(self):
        for content in [TABLE, TABLE.decode().encode("utf-16"),
                        b'{"type":"MultiPoint","coordinates":[[1,2],[3,4],[5,1]]}',
                        catalogue("quakeml", EVENTS).encode(), catalogue("ndk", EVENTS).encode()]:
            expected = self.read(content)
            for name, pack in PACKINGS.items():
                with self.subTest(name, start=content[:20]):
                    self.assertEqual(self.read(pack(content)), expected)

    def test_a_pipe_may_be_packed(self):
        expected = self.call("hull", "-", input=TABLE.decode()).stdout.encode()
        for pack in PACKINGS.values():
            self.assertEqual(subprocess.check_output([PROGRAM, "hull", "-"], input=pack(TABLE)),
                             expected)

    def test_streams_may_follow_or_hold_one_another(self):
        expected = self.read(TABLE)
        for name in "gz", "bz2", "xz":
            pack = PACKINGS[name]
            self.assertEqual(self.read(pack(TABLE[:999]) + pack(TABLE[999:])), expected)
            self.assertEqual(self.read(PACKINGS["zip"](pack(gzip.compress(TABLE)))), expected)
        self.assertEqual(self.read(gzip.compress(TABLE) + bytes(512)), expected)

    def test_a_file_that_is_cut_short_or_altered_is_refused(self):
        for name, pack in PACKINGS.items():
            with self.subTest(name):
                packed = bytearray(pack(TABLE))
                self.assertIn("unpack", self.refusal(packed[:len(packed) // 2]))
                packed[len(packed) // 2] ^= 1
                self.assertIn("unpack", self.refusal(packed))

    def test_the_checksum_of_gzip_is_tested(self):
        stored = gzip.compress(b"x,y\n1,2\n3,4\n5,1\n", compresslevel=0)
        self.assertIn("unpack", self.refusal(stored.replace(b"3,4", b"3,9")))

    def test_a_file_may_not_unpack_without_end(self):
        endless = b"x,y\n1,2\n" + (b"#" + b" " * 4000 + b"\n") * 6000
        for name in "gz", "xz", "zip":
            self.assertIn("limit of 16 MiB and 200 times", self.refusal(PACKINGS[name](endless)))


class Zips(ProgramTest):
    def test_the_one_table_of_points_is_taken(self):
        packed = zipped({"LICENSE": "Free to use since 2020.\n", "codes.csv": "a,b,c\nx,1,2\n",
                         "meta.xml": '<?xml version="1.0"?><a>1 2</a>', "d/": "",
                         "d/points.csv": TABLE, "__MACOSX/d/._points.csv": TABLE,
                         "d/region.shp": b"\0\0\x27\x0a"})
        self.assertEqual(self.read(packed), self.read(TABLE))

    def test_several_are_listed(self):
        message = self.refusal(zipped({"a.csv": TABLE, "notes.txt": "Two years.", "b.csv": TABLE}))
        self.assertRegex(message, "unzip -p.*'a.csv', 'b.csv'\n")

    def test_the_number_of_files_is_limited(self):
        self.assertIn("limit of 200 files", self.refusal(zipped({str(n): "" for n in range(201)})))


class Foreign(ProgramTest):
    def test_each_is_named_with_a_command(self):
        tar = io.BytesIO()
        with tarfile.open(fileobj=tar, mode="w:gz") as archive:
            archive.addfile(tarfile.TarInfo("points.csv"))
        for content, said in [
                (zipped({"xl/workbook.xml": "<workbook/>"}), "Excel workbook.*ogr2ogr"),
                (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), "Excel workbook.*ogr2ogr"),
                (zipped({"META-INF/manifest.xml": "<a/>"}), "OpenDocument workbook.*ogr2ogr"),
                (b"\0\0\x27\x0a" + bytes(96), "shapefile.*ogr2ogr.*in.bin"),
                (zipped({"a.dbf": bytes(9), "a.shp": bytes(9)}), "shapefile.*/vsizip/in.bin"),
                (b"SQLite format 3\0" + bytes(99), "GeoPackage.*ogr2ogr"),
                (gzip.compress(b"PAR1\x15\0"), "Parquet.*duckdb"),
                (b"\x89HDF\r\n\x1a\n" + bytes(99), "HDF5.*h5dump"),
                (tar.getvalue(), "tar archive.*tar -xf"),
                (b'<?xml version="1.0"?>\n<kml>\n1,2\n3,4\n</kml>', "not QuakeML.*ogr2ogr"),
                (b'[{"x": 1, "y": 2}]', "not GeoJSON")]:
            with self.subTest(said):
                self.assertRegex(self.refusal(content), said)


if __name__ == "__main__":
    unittest.main()

"""A way of writing a time is read rightly, or refused by the name of its column."""
import datetime
import unittest

from program import INPUTS, ProgramTest

TIMES = [datetime.datetime(2014, 4, 15, 10, 11), datetime.datetime(2015, 12, 31, 0, 5),
         datetime.datetime(2016, 2, 29, 23, 0)]
SECOND = 3e-8  # in years


def decimal_year(time):
    start = datetime.datetime(time.year, 1, 1)
    return time.year + (time - start) / (start.replace(year=time.year + 1) - start)


def table(header, rows):
    """With x, three rows make a triangle, so that the hull gives the time of each."""
    return f"x;{header}\n" + "".join(f"{n % 2};{row}\n" for n, row in enumerate(rows))


def written(header, pattern):
    return table(header, [time.strftime(pattern) for time in TIMES])


class Times(ProgramTest):
    def assert_times(self, text, expected):
        corners = self.json("hull", "-", "--columns", "time,x", input=text)["vertex_points"]
        self.assertEqual(len(corners), len(expected))
        for (found, _), time in zip(sorted(corners), expected):
            self.assertAlmostEqual(found, decimal_year(time), delta=SECOND / 10)

    def test_dates_with_their_clocks(self):
        for header, pattern in [
                ("time", "%Y%m%d%H%M%S"), ("time", "%Y%m%d%H%M"), ("date", "%Y%m%d%H%M%S.00"),
                ("time", "%Y%m%d%H%M%S000"), ("time", "%Y%m%dT%H%M%SZ"), ("time", "%Y-%jT%H:%M"),
                ("time", "%d %b %Y %H:%M"), ("time", "%B %d, %Y %I:%M %p"),
                ("Origin Time (UTC)", "%Y.%m.%d %H:%M:%S,0 UTC"), ("event_date", "%F %R"),
                ("date;time", "%F;%H%M"), ("date;time", "%Y%m%d;%-H%M"),
                ("date;time", "%Y%j;%H%M%S.0"), ("acq_date;acq_time", "%F;%H%M"),
                ("eventDate;note;eventTime", "%F;a;%T"), ("date;Hora", "%F;%T"),
                ("DATE;HRMN;SEC", "%Y%m%d;%H%M;0.0"), ("date;hour;minute", "%F;%H;%M"),
                ("year;month;day;time", "%Y;%b;%d;%R"), ("yr;mm;dd;hh;mm;ss", "%Y;%m;%d;%H;%M;0"),
                ("year;m;d;h;m", "%Y;%m;%d;%H;%M"),
                ("year;doy;hour;min", "%Y;%j;%H;%M"), ("YYYY/MM/DD;HH:mm:SS", "%Y/%m/%d;%T")]:
            with self.subTest(header, pattern=pattern):
                self.assert_times(written(header, pattern), TIMES)

    def test_seconds_may_follow_a_clock_in_their_own_column(self):
        self.assert_times(written("date;hhmm;sec", "%F;%H%M;30"),
                          [time + datetime.timedelta(seconds=30) for time in TIMES])

    def test_a_duration_is_not_a_clock(self):
        self.assert_times(written("date;travel_time", "%F;%H%M"),
                          [time.replace(hour=0, minute=0) for time in TIMES])

    def test_a_depth_a_magnitude_or_another_date_is_no_part_of_the_time(self):
        years = [datetime.datetime(time.year, 1, 1) for time in TIMES]
        for header, pattern in [("year;m", "%Y;4"), ("year;entry_date", "%Y;2020-05-%d"),
                                ("year;month;day;h", "%Y;1;1;10"),
                                ("year;month;day;h;m", "%Y;1;1;10;4.5")]:
            with self.subTest(header):
                self.assert_times(written(header, pattern), years)

    def test_a_part_of_the_time_can_be_tested_by_itself(self):
        for header, pattern, test in [("acq_date;acq_time", "%F;%H%M", "acq_date=2015-12-31"),
                                      ("acq_date;acq_time", "%F;%H%M", "acq_time<1000"),
                                      ("date;time", "%F;%H%M", "date=2015-12-31"),
                                      ("date;time", "%F;%H%M", "3<1000"),
                                      ("date", "%Y%m", "date=201512")]:
            with self.subTest(test):
                rows, _ = self.read(written(header, pattern), "--where", test, "--columns", "x")
                self.assertEqual([bool(row["is_vertex"]) for row in rows], [False, True, False])
        _, notices = self.read(written("date;time", "%F;%H%M"), "--where", "time>1000",
                               "--columns", "x")
        self.assertIn("takes 1000 as a year", notices)

    def test_a_partial_date_stands_for_the_start_of_its_period(self):
        starts = [datetime.datetime(*day) for day in [(856, 1, 1), (1356, 10, 1), (1755, 11, 2)]]
        for header, *rows in [("time", "856", "1356-10", "1755-11-02"),
                              ("date", "0856-00-00", "1356-10-??", "1755-11-02"),
                              ("date", "0856-XX-XX", "October 1356", "2 Nov 1755"),
                              ("year;month;day;hour", "856;;;", "1356;10;;", "1755;11;2;"),
                              ("year;month;day", "856;0;0", "1356;10;NaN", "1755;11;2")]:
            with self.subTest(rows[0]):
                self.assert_times(table(header, rows), starts)

    def test_what_is_ambiguous_is_refused(self):
        for header, pattern in [
                ("date", "%d/%m/%Y"), ("time", "%m/%d/%y %H:%M"), ("date", "%y-%m-%d"),
                ("date", "%y%m%d"), ("date", "%d%m%Y"), ("time", "%y%m%d%H%M%S"),
                ("time", "%F %T PST"), ("time", "%G-W%V-%u"), ("time", "%T"), ("date", "195X"),
                ("date", "%Y-02-30"), ("date", "%Y-1?"), ("year;month;day", "%y;%m;%d")]:
            with self.subTest(pattern):
                message = self.refusal(written(header, pattern), "--columns", "time,x")
                self.assertRegex(message, f"column '{header.split(';')[0]}'.*does not give a time")
        for pattern in "%F;%H.5", "%F;%M:%S.5":
            message = self.refusal(written("date;time", pattern), "--columns", "time,x")
            self.assertIn("column 'time'", message)

    def test_a_count_of_days_or_seconds_stays_a_number_with_a_notice(self):
        for header, first in ("date", 41744), ("time", 1397556660):
            self.write("in.csv", table(header, [first, first + 400, first + 9000]))
            self.assert_range("in.csv", "time", first, first + 9000, 0)
            self.assertIn("plain numbers", self.call("hull", "in.csv", "--columns", "time").stderr)

    def test_files_as_they_come(self):
        for name, least, greatest, delta in [("compact-time.csv", 2019.999998, 2020.000006, 1e-6),
                                             ("date-and-hhmm.csv", 2014.286, 2016.287, 1e-3),
                                             ("year-rounded-up.dat", 2009.50114, 2009.99977, 1e-5),
                                             ("pattern-header.txt", 1980.002, 1980.167, 1e-3)]:
            with self.subTest(name):
                self.assert_range(INPUTS / name, "time", least, greatest, delta)

    def test_an_empty_column_of_dates_does_not_hide_a_full_one(self):
        result = self.json("hull", INPUTS / "empty-date-column.tsv", "--where", "time>=2012-01-01")
        self.assertEqual(result["n_points"], 2)


if __name__ == "__main__":
    unittest.main()

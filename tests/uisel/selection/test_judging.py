"""Files that invite a wrong guess about their comments, titles, columns or format."""

import pytest

TICKETS = "ticket,start\n#101,0\n#102,5\n103,10\n"


@pytest.mark.parametrize(
    ("data", "count"),
    [
        (TICKETS, "2 comment lines"),
        ("# a\n\nstart\n# b\n0\n#c\n\n #d\n#E\n5\n#f", "6 comment lines"),
        ("#chrom start end\ntrack name=x\nchr1 0 5\n", "1 comment line"),
        ("ticket,start\n#101,0\n", "1 comment line"),
        ("#101,0\n", "1 comment line"),
    ],
)
def test_the_summary_counts_the_comment_lines(command, path, data, count):
    assert f"; {count} passed over (see --no-comments)" in command(data).err


@pytest.mark.parametrize("data", [TICKETS, "#101,0\n#102,5\n", "#,start\n1,0\n #2,5\n", "#chrom start end\n#1 0 5\n"])
def test_with_comments_off_a_line_that_begins_with_a_hash_is_a_row(command, chosen, data):
    assert chosen(data, "--no-comments") == data
    assert "comment" not in command(data, "--no-comments").err


@pytest.mark.parametrize("separator", [";", "\t"])
@pytest.mark.parametrize("top", ["", "name;start\n", "Bookings\nname;start\n"])
@pytest.mark.parametrize("spoilt", ["1.200,5", "1 200,5", "about 3,5"])
def test_one_spoilt_cell_does_not_make_the_decimal_comma_a_separator(refusal, separator, top, spoilt):
    assert repr(spoilt) in refusal(f"{top}a;0,36\nb;1,36\nc;2,4\nd;{spoilt}\n".replace(";", separator))


def test_a_date_beside_a_time_may_be_chosen_on_purpose(chosen):
    data = "Date,Time\n2025-01-01,09:00\n2025-01-03,11:00\n"
    assert chosen(data, "--length", "1d", "--column", "date") == data


def test_a_time_of_day_as_the_end_of_a_date_can_be_ignored(chosen, refusal):
    data, options = "Date,Start,End\n2025-01-01,09:00,10:00\n", ("--column", "date", "--length", "1d")
    assert "--ignore-end" in refusal(data, *options)
    assert chosen(data, *options, "--ignore-end") == data


def test_a_time_in_a_form_that_is_not_read_is_shown_one_that_is(refusal):
    assert "is not a timestamp such as" in refusal("id,when\n1,01/Mar/2025:09:00:00\n", "--column", "when")


def test_whole_timestamps_need_no_time_from_another_column(chosen):
    data = "created,wait\n2025-01-01 00:00,0:30\n2025-01-02 00:00,0:10\n2025-01-02 09:00,0:45\n"
    assert chosen(data, "--length", "1h") == data


@pytest.mark.parametrize(
    ("data", "options"),
    [
        ("start\n09:00\n", ""),
        ("id,time\n1,09:00\n", "--column time"),
        ("start,finish\n2025-01-01 08:00,09:00\n", ""),
    ],
)
def test_a_time_of_day_is_said_to_need_a_date(refusal, data, options):
    assert "line 2: '09:00' is a time of day, which needs a date" in refusal(data, *options.split())


@pytest.mark.parametrize(
    ("data", "choices"),
    [
        ("id,time\n1,09:00\n2,09:05\n", "'id', 'time'"),
        ("id,when\n1,01/Mar/2025:09:00:00\n", "'id', 'when'"),
        ("n,name,logged\n1,a,[01/Mar/2025:09:00:00]\n", "'n', 'logged'"),
        ("n,when\n1,noon\n", "'n', 'when'"),
        ("user_id,slot\n1,noon\n", "'user_id', 'slot'"),
        ("seats left,at\n1,09:00\n", "'seats left', 'at'"),
        ("1,09:00\n2,09:05\n", "1, 2"),
    ],
)
def test_other_numbers_do_not_stand_in_for_times_that_cannot_be_read(refusal, chosen, data, choices):
    assert f"any of the columns {choices}: pass --column" in refusal(data)
    assert chosen(data, "--column", 1, "--half-open") == data


@pytest.mark.parametrize(
    "header",
    ["start,end_time", "start,endtime", "start_time,stop", "STARTTIME,ENDTIME", "begin,ends at", "start1,end1"],
)
def test_an_end_column_is_used_though_it_is_not_named_quite_like_the_start(chosen, header):
    assert chosen(f"{header}\n0,5\n3,8\n", "--method", "exact") == f"{header}\n0,5\n"


@pytest.mark.parametrize(("start", "end"), [("Start", "End (s)"), ("start_s", "end_ms"), ("start", "end_station")])
def test_a_column_that_only_may_be_the_end_needs_an_option(chosen, refusal, start, end):
    data = f"{start},{end}\n0,5\n3,8\n"
    assert f"line 1: the end could be the column {end!r}: pass --end with it, or --ignore-end" in refusal(data)
    assert chosen(data, "--end", end) == f"{start},{end}\n0,5\n"
    assert chosen(data, "--ignore-end") == data


@pytest.mark.parametrize("data", ["start,end_station\n0,north\n3,south\n", "start,assigned to\n0,5\n3,8\n"])
def test_a_column_that_is_plainly_no_end_is_left_alone(chosen, data):
    assert chosen(data) == data


@pytest.mark.parametrize("name", ["christina", "Chris", "chrome", "chrysler_2"])
def test_a_name_that_begins_with_chr_is_no_chromosome(refusal, name):
    assert "could be any of the columns 2, 3" in refusal(f"{name}\t1\t5\nchristian\t2\t6\n")


@pytest.mark.parametrize("name", ["chr2L", "Chr01", "chrX", "chrMT", "chrXIV", "chrUn_gl000220", "chrY_random"])
def test_the_usual_names_of_chromosomes_show_bed(command, name):
    assert "(BED)" in command(f"{name}\t1\t5\n").err


@pytest.mark.parametrize("header", ["chrom\tchromStart\tchromEnd", "Chr\tStart\tEnd"])
@pytest.mark.parametrize("prefix", ["chr", ""])
def test_bed_is_known_by_its_header(chosen, header, prefix):
    data = f"{header}\n{prefix}1\t0\t10\n{prefix}1\t10\t20\n{prefix}2\t0\t10\n"
    assert chosen(data) == data


@pytest.mark.parametrize(
    "title",
    [
        "Bookings from March",
        "Bookings from March\nNorth wing",
        "Start list",
        "Year,2025",
        "Report,Bookings\nDate,2025-01-01",
        "Exported,2025-01-01",
        "From,2025-01-01\nTo,2025-01-31",
        "Bookings from March\nYear,2025",
    ],
)
@pytest.mark.parametrize(
    "clean",
    [
        "start\n1\n5\n9\n",
        "id,start\na,1\nb,5\n",
        "start,id\n1,a\n5,b\n",
        "id,time\na,1\nb,5\n",
        "id,start,end\na,1,2\nb,5,6\n",
    ],
)
def test_a_title_with_a_value_or_a_word_for_the_start_changes_nothing(chosen, title, clean):
    assert chosen(f"{title}\n{clean}") == clean


@pytest.mark.parametrize(
    ("data", "line"),
    [
        ("a,1\nb,not started\nc,5\n", 2),
        ("a,1\nb,started\nc,5\n", 2),
        ("a,1\n" * 6 + "id,start\nc,5\n", 7),
        ("job start\noops\n5\n", 2),
        ("id,time\na,1\nb,start\nc,5\n", 3),
    ],
)
def test_rows_of_data_are_not_taken_for_titles_above_a_bad_cell(refusal, data, line):
    assert f"line {line}: " in refusal(data)

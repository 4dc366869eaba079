"""Files as people and programs save them."""

import bz2
import gzip
from functools import partial

import pytest

from uisel.selection.tables import source

# With the time in its header, the same data would give a test another id in each process.
gzipped = partial(gzip.compress, mtime=0)

CLEAN = "name,start\ncafé,2.5\nb,0.36\nc,1.36\n"
CHOSEN = "name,start\nb,0.36\ncafé,2.5\n"
BED = "chr2\t0\t50\tx\nchr1\t50\t100\ty\nchr1\t0\t50\tz\nchr1\t20\t70\tz\n"
BED_CHOSEN = "chr1\t0\t50\tz\nchr1\t50\t100\ty\nchr2\t0\t50\tx\n"


@pytest.mark.parametrize("data", ["", "\n\n", "# nothing\n", "\ufeff", gzipped(b""), "track name=x\n"])
def test_an_empty_file_gives_an_empty_selection(chosen, data):
    assert chosen(data) == ""


@pytest.mark.parametrize("header", ["start\n", "x\n", "a,b\n", "name;start;end\r\n", "Start Time\n"])
def test_a_header_alone_is_written_alone(chosen, header):
    assert chosen(header) == header


@pytest.mark.parametrize("data", ["0\n5\n", "a,0\nb,5\n", "start,0\nstop,5\n", "a  0\nb 5\n", "0,\n5,\n", '"0"\n"5"\n'])
def test_without_a_header_the_first_row_is_data(command, chosen, data):
    assert chosen(data) == data
    assert "2 read, 2 chosen" in command(data).err


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        gzipped(CLEAN.encode("utf-16")),
        gzipped(CLEAN[:15].encode()) + gzipped(CLEAN[15:].encode()),
        CLEAN.rstrip(),
        CLEAN.replace("\n", "\n\n , \n \t\n"),
        "# one, two\n" + CLEAN.replace("\nb", '\n  #"7,7\n#Note\nb'),
        "Bookings\n" + CLEAN,
        "2025 bookings, north wing\n\n" + CLEAN,
        "Report,\n,2025\n,\n" + CLEAN,
        "sep=,\n" + CLEAN,
    ],
)
def test_encodings_comments_blank_rows_and_titles_change_nothing(chosen, data):
    assert chosen(data) == CHOSEN


@pytest.mark.parametrize(
    "changes",
    [
        {"\n": "\r\n"},
        {"\n": "\r"},
        {",": "\t"},
        {",": ";"},
        {",": "|"},
        {",": "   "},
        {",": ", "},
        {",": ";", ".": ","},
        {",": "\t", ".": ","},
        {"\n": ",\n"},
        {"start": "Start"},
        {"start": " START (s) "},
        {"start": "when"},
        {"name": ""},
        {"name": "track"},
        {"name": "from", "start": "time"},
        {"café": '"x, ""y"";\n# z\r\n\n9,9"', "0.36": '"0.36"'},
        {"café": '5" disk'},
    ],
)
def test_separators_quotes_and_spellings_change_only_the_spelling(chosen, changes):
    data, expected = CLEAN, CHOSEN
    for old, new in changes.items():
        data, expected = data.replace(old, new), expected.replace(old, new)
    assert chosen(data.rstrip("\r\n")) == expected


def test_windows_1252_keeps_its_bytes_and_its_names_can_be_asked_for(command, path):
    data = "salle,n°,début\né,1,0\né,2,1\nè,3,1\n"
    found = command(data.encode("cp1252"), "--column", "Début", "--group", "salle")
    assert found.out == "salle,n°,début\nè,3,1\né,1,0\n".encode("cp1252")


@pytest.mark.parametrize(
    ("title", "rest"), [("My list\n", "x\n0\n"), ("My list\n", "a,0\nb,5\n"), ("T\n", "a,b\nc,0\n")]
)
def test_a_title_is_passed_over_whatever_follows_and_the_summary_says_so(command, title, rest):
    found = command(title + rest)
    assert found.out.decode() == rest
    assert "1 title row passed over" in found.err


def test_options_settle_what_the_file_cannot(chosen):
    assert chosen("1,2\n3,4\n2024,2025\n0,0\n", "--skip", 2, "--header", "--column", 2025) == "2024,2025\n0,0\n"
    assert chosen("a:1:5\nb:3:7\n", "--separator", ":", "--no-header", "--column", 2, "--end", 3) == "a:1:5\n"
    assert (
        chosen("chr1\t0\t5\nchr2\t1\t6\n", "--format", "table", "--separator", "tab", "--column", 2) == "chr1\t0\t5\n"
    )


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("id,time\n1,5\n", "", "any of the columns 'id', 'time': pass --column"),
        ("start_a,start_b,c\n1,5,6\n", "", "any of the columns 'start_a', 'start_b': pass --column"),
        ("start,Start\n1,5\n", "--column START", "fits columns 1, 2"),
        ("x\t1\t5\n", "", "columns 2, 3: pass --format bed if it is BED, or else --column with one of them"),
        ("start,end,stop\n1,2,3\n", "", "'end', 'stop': pass --end"),
        (CLEAN, "--column when", "not among the columns on line 1: 'name', 'start'"),
        (CLEAN, "--group 3", "not among the columns"),
        ("1\n", "--group room", "no header was found"),
        (CLEAN + "d,1,5\n", "", "line 5: in 'd,1,5' the row has 3 cells and the header has 2"),
        (CLEAN + "d\n", "", "line 5: in 'd' the row ends before column 2"),
        (CLEAN + '"d,1\ne,2\n', "", "line 5: a quote is left open"),
        ('"1', "", "line 1: a quote is left open"),
        ('"a"b,1\nc,2\n', "", "line 1: a quote is left open"),
        ("x\na\t3\n", "--header --separator tab", "line 2: in 'a\\t3' the row has 2 cells"),
        ("id,Begin\n1,x\n", "", "line 2: 'x'"),
        ("start,Duration (s)\n0,10\n", "", "not read from the column 'Duration (s)': pass --length"),
        ("1\n2\nstart\n3\n", "", "line 3: 'start'"),
        ("x\noops\n3\n", "", "line 2: 'oops'"),
        ('a,start\n"x\ny",1\n\nz,?\n', "", "line 5: '?'"),
        (gzipped(CLEAN.encode())[:-6], "", "gzip data is damaged"),
        (CLEAN.encode("utf-16")[:-1], "", "UTF-16"),
        (bz2.compress(b"1\n"), "", "bzip2"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "", "binary"),
        ("1", "--separator ab", "one ASCII character"),
    ],
)
def test_what_is_ambiguous_or_broken_is_refused_with_its_cause(refusal, data, options, message):
    assert message in refusal(data, *options.split())


def test_groups_do_not_compete_and_come_out_by_name(chosen):
    data = 'room,start\n2,5\n10,0\n"2",5.5\n 2 ,0\n,0\né,0\ne\u0301,1\n'
    assert chosen(data, "--group", "room") == "room,start\n,0\n10,0\n 2 ,0\n2,5\né,0\n"


@pytest.mark.parametrize(
    "data",
    [
        BED,
        'browser position chr1:1-9\ntrack name="a b"\n' + BED,
        "#chrom\tchromStart\tchromEnd\n" + BED.replace("y\n", "y\ntrack name=second\nbrowser hide all\n"),
    ],
)
@pytest.mark.parametrize("separator", ["\t", " "])
def test_bed_is_half_open_by_chromosome_with_the_length_of_its_rows(chosen, data, separator):
    assert chosen(data.replace("\t", separator)) == BED_CHOSEN.replace("\t", separator)


def test_bed_is_known_by_its_name_or_the_option_whatever_the_chromosomes_are_called(chosen, tmp_path):
    header = "chrom\tstart\tend\tname\n"
    data, expected = header + BED.replace("chr", ""), header + BED_CHOSEN.replace("chr", "")
    (tmp_path / "a.BED.gz").write_bytes(gzipped(data.encode()))
    assert chosen("", tmp_path / "a.BED.gz") == chosen("track\n" + data, "--format", "bed") == expected
    assert chosen(expected, "--format", "bed", "--header", "--group", "name").split()[7::4] == ["x", "y", "z"]


def test_bed_rows_of_unequal_length_need_exact(chosen, refusal):
    data = BED + "chr2\t50\t51\n"
    assert "line 5: the length is 1, but on line 1 it is 50" in refusal(data)
    assert chosen(data, "--method", "exact") == BED_CHOSEN + "chr2\t50\t51\n"


@pytest.mark.parametrize(
    "tail", ["x" * source.MAX_ROW, "x" * 2 * source.MAX_ROW, '"' + ("x" * 999 + "\n") * 4200], ids=len
)
def test_a_row_past_the_limit_is_refused(refusal, tail):
    assert "line 3: the row is past the limit of 4,194,304 bytes" in refusal(
        f"start,x\n0,a\n1,{tail}\n", "--separator", ","
    )


def test_a_row_longer_than_a_block_is_kept_whole(chosen):
    data = f"start,x\n0,a\n2,{'x' * 2 * source.BLOCK}\n"
    assert chosen(data, "--separator", ",") == data


def test_data_that_begins_beyond_the_sample_is_not_guessed_at(refusal, monkeypatch):
    monkeypatch.setattr(source, "BLOCK", 16)
    assert "line 102: the first row of data is too far" in refusal("id,start\n" + "#\n" * 100 + "1,2\n")

"""BED, GFF and tables of chromosomes. Where a file is refused, each option that is offered is tried."""

import pytest

LOCI = [("chr7", 30, 40), ("chr7", 40, 50), ("chr9", 30, 40)]
"""The first two touch, and the third is on another chromosome."""


def table(form, header="", loci=LOCI):
    """A file, and what is chosen from it if its rows are half-open and if they are closed."""
    rows = [
        form.format(c=c, n=c[3:], s=s, e=e, i=i + 1, half=e - s, full=e - s + 1) + "\n"
        for i, (c, s, e) in enumerate(loci)
    ]
    top = f"{header}\n" if header else ""
    return top + "".join(rows), top + "".join(rows), top + rows[0] + rows[-1]


@pytest.fixture
def named(tmp_path):
    def write(name, data):
        (tmp_path / name).write_text(data)
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("header", "form", "columns"),
    [
        (",chrom,start,end", "{i},{c},{s},{e}", "--group chrom"),
        ("Chromosome,Start,End", "{n},{s},{e}", "--group Chromosome"),
        ("end;gene;start;seqnames", "{e};g;{s};{n}", "--group seqnames"),
        ("Chromosome/scaffold name,Gene start,Gene end", "{n},{s},{e}", "--group 'Chromosome/scaffold name'"),
        ("chr_hg38,start,end", "{n},{s},{e}", "--group chr_hg38"),
        ("seq\tstart\tend", "{c}\t{s}\t{e}", "--group seq"),
        ("start,end,seq", "{s},{e},{c}", "--group seq"),
        ('"chrom" "start" "end"', '"{i}" "{c}" {s} {e}', "--group chrom"),
        ("#bin\tname\tchrom\tstrand\ttxStart\ttxEnd", "585\tx\t{c}\t+\t{s}\t{e}", "--group chrom"),
        ("", "{c},{s},{e}", "--group 1 --column 2 --end 3"),
        ("", "585\t{c}\t{s}\t{e}", "--group 2 --column 3 --end 4"),
    ],
)
def test_a_table_of_chromosomes_that_does_not_show_its_ends_asks_for_them(advised, header, form, columns):
    data, half_open, closed = table(form, header)
    assert advised(data) == {f"{columns} --half-open": half_open, f"{columns} --closed": closed}


def test_a_column_named_as_the_chromosome_is_the_group_once_the_ends_are_known(chosen):
    data, half_open, closed = table("{i},{n},{s},{e}", ",chrom,start,end")
    assert (chosen(data, "--half-open"), chosen(data, "--closed")) == (half_open, closed)
    assert chosen(data, "--group", "chrom") == closed
    assert chosen(data, "--format", "table").count("\n") == 2
    data, _, closed = table("{n},{s}", "chr,pos")
    assert chosen(data, "--length", 10) == closed


def test_a_start_that_is_named_by_number_does_not_lose_the_end_or_the_chromosome(advised):
    data, half_open, _ = table("{c},{s},{e}")
    assert advised(data, "--column", 2, "--half-open") == {"--group 1 --end 3": half_open}


def test_two_columns_of_chromosomes_need_the_option(refusal):
    assert "any of the columns 'chrom1', 'chrom2': pass --group" in refusal("chrom1,start,chrom2\n1,5,2\n")


@pytest.mark.parametrize("name", ["-", "a.bed"])
@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("#bin\tchrom\tchromStart\tchromEnd\tthickStart\tthickEnd", "585\t{n}\t{s}\t{e}\t0\t99"),
        ("#bin chrom chromStart chromEnd", "585 {c} {s} {e}"),
        (",chromEnd,chromStart,chrom", "{i},{e},{s},{n}"),
        ("chrom\tstart\tend", "{i}\t{c}\t{s}\t{e}"),
        ("chrom\tstart\tend", "{c}\t{s}\t{e}\t99"),
        ("chrom\tstart\tend", "{n}\t{s}\t{e}\tname"),
        ("chr,start,end,length", "{n},{s},{e},{half}"),
    ],
)
def test_the_columns_of_bed_are_found_by_name_wherever_they_stand(chosen, named, name, header, form):
    data, half_open, _ = table(form, header)
    assert chosen(data, name if name == "-" else named(name, data)) == half_open


@pytest.mark.parametrize(
    ("comment", "form"),
    [
        ("#chrom\tstart\tend", "{n}\t{s}\t{e}"),
        ("# chrom start end", "{n} {s} {e} x"),
        ("# columns: chrom start end", "{c}\t{s}\t{e}\t99"),
        ("#columns:\tchrom\tstart\tend", "{c}\t{s}\t{e}\t99"),
        ("# chromosome 7 peaks", "{c}\t{s}\t{e}"),
    ],
)
def test_a_comment_above_bed_is_not_written_and_moves_no_column(chosen, comment, form):
    data, half_open, _ = table(form)
    assert chosen(f"{comment}\n{data}") == half_open


def test_two_integers_under_other_names_are_no_interval(chosen, refusal):
    data, _, closed = table("{c}\t{s}\t99", "#CHROM\tPOS\tDEPTH")
    assert "any of the columns 'POS', 'DEPTH'" in refusal(data)
    assert chosen(data, "--column", "pos", "--length", 10) == closed


def test_row_names_that_could_be_chromosomes_need_the_option(advised):
    data = "chrom\tstart\tend\n1\t7\t30\t40\n2\t7\t35\t45\n"
    assert advised(data, "--method", "exact") == {
        "--row-names": data.removesuffix("2\t7\t35\t45\n"),
        "--no-row-names": data,
    }


@pytest.mark.parametrize("header", ["chr\tstart\tend\tlength", "seqnames,start,end,width"])
def test_a_column_of_lengths_shows_that_the_end_is_the_last_base(command, chosen, header):
    data, half_open, closed = table("{c} {s} {e} {full}".replace(" ", "," if "," in header else "\t"), header)
    assert (chosen(data), chosen(data, "--half-open"), chosen(data, "--format", "bed")) == (
        closed,
        half_open,
        half_open,
    )
    assert "shows), length 11 bases" in command(data).err


def test_a_column_of_lengths_that_contradicts_the_name_of_the_file_needs_an_option(advised, named):
    data, half_open, closed = table("{c}\t{s}\t{e}\t{full}", "chr\tstart\tend\tlength")
    assert advised("", named("a.bed", data)) == {"--closed": closed, "--format bed": half_open}


@pytest.mark.parametrize("name", ["a.narrowPeak", "a.broadPeak", "a.gappedPeak", "a.bedGraph", "a.bdg", "a.bed6"])
def test_the_family_of_bed_is_known_by_name(chosen, named, name):
    data, half_open, _ = table("{n}\t{s}\t{e}\t1.5")
    assert chosen("", named(name, data)) == half_open


@pytest.mark.parametrize("form", ["{n}\t{s}\t{e}\tp\t0\t.\t2.5\t-1\t-1\t4", "{n},{s},{e}", "scaffold_{n} {s} {e}"])
def test_bed_with_no_name_and_no_chr_is_offered_the_format(advised, form):
    data, half_open, _ = table(form)
    assert advised(data) == {"--format bed": half_open}


@pytest.mark.parametrize(
    "form",
    [
        "{c} {s} {e}\t1\t{i}",
        "{c}\t{s} \t{e} a",
        "{c}\t\t{s}\t{e}",
        " {c}   {s}  {e} ",
        '{c}\t{s}\t{e}\t"5 prime',
        '"{c}"\t"{s}"\t"{e}"',
        "{c},{s},{e},a b",
        "{c};{s};{e}",
        ">{c}\t{s}\t{e}",
    ],
)
def test_any_run_of_blanks_separates_in_bed_and_so_do_the_separators_of_spreadsheets(chosen, named, form):
    data, half_open, _ = table(form)
    assert chosen("", named("a.bed", data)) == half_open


def test_the_separator_of_bed_may_change_from_row_to_row(chosen):
    assert chosen("chr1\t0\t9\nchr1 5 14\t20\t29\nchr1\t9 18\n") == "chr1\t0\t9\nchr1\t9 18\n"


def test_between_single_tabs_a_name_may_hold_spaces(chosen):
    data = "chr1\t0\t9\ta b\t0\t+\nchr1\t0\t9\ta c\t0\t-\n"
    assert chosen(data, "--group", 6) == data


@pytest.mark.parametrize("text", ["1.200", "1,200", "1e3", "-5", "+5", "5.0", "1/2", "NA", str(2**64)])
@pytest.mark.parametrize("form", ["chr1\t{}\t9\nchr1\t0\t9\n", "chr1\t0\t9\nchr1\t0\t{}\n"])
def test_bed_has_integers(refusal, form, text):
    assert f"{text!r} is no position: BED has integers" in refusal(form.format(text), "--format", "bed")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("chr1\t\t20\t30\n", "'' is no position"),
        ("chr1\t20\t\t30\n", "'' is no position"),
        ("\t7\t20\t30\n", "the chromosome is empty"),
        ("chr1\tabout\t20\t30\n", "'about' is no position"),
    ],
)
def test_a_spoilt_row_of_bed_is_neither_shifted_nor_taken_for_a_title(refusal, row, message):
    good = "chr1\t0\t10\t5\n"
    assert message in refusal(good + row + good, "--format", "bed")
    assert "--skip" not in refusal(row + good, "--format", "bed")


def test_a_total_is_no_chromosome(advised):
    data, half_open, _ = table("{c}\t{s}\t{e}\ttotal")
    offers = advised(f"{data}Total\t100\t130\n", "--method", "exact")
    assert offers == {"--skip-footer 1": half_open, "--totals keep": f"Total\t100\t130\n{data}"}


def test_the_largest_position_of_bed_is_exact(chosen):
    data = f"chr1\t0\t1\nchr1\t{2**64 - 3}\t{2**64 - 2}\nchr1\t{2**64 - 2}\t{2**64 - 1}\n"
    assert chosen(data) == data


@pytest.mark.parametrize(
    ("title", "header", "skip"), [("My peaks\t\t\n\t\t\n", "", 2), ("Run 7\n", "chrom\tstart\tend", 1)]
)
def test_a_title_above_bed_is_named_with_the_lines_to_skip(advised, title, header, skip):
    data, half_open, _ = table("{c}\t{s}\t{e}", header)
    assert advised(title + data, "--format", "bed") == {f"--skip {skip}": half_open}


def test_a_title_that_hides_bed_is_skipped_by_the_same_options_that_name_the_columns(advised):
    data, half_open, _ = table("{c}\t{s}\t{e}")
    assert advised(f"My peaks\t\t\n\n{data}", "--half-open") == {"--skip 2 --group 1 --column 2 --end 3": half_open}


def test_a_column_before_the_chromosome_of_bed_is_named_with_its_options(advised):
    data, half_open, _ = table("585\t{c}\t{s}\t{e}")
    assert advised(data, "--format", "bed") == {"--group 2 --column 3 --end 4": half_open}


GFF3 = "{n}\tmy tool\texon\t{s}\t{e}\t.\t+\t.\tID=e{i};Note=a b,c"
GTF = '{c}\ttool\tCDS\t{s}\t{e}\t0.5\t-\t2\tgene_id "g{i}"; transcript_id "t";'


@pytest.mark.parametrize(("header", "form"), [("##gff-version 3", GFF3), ("", GFF3), ("", GTF)])
@pytest.mark.parametrize("method", ["chains", "exact"])
def test_gff_is_closed_and_by_chromosome(chosen, header, form, method):
    data, _, closed = table(form, header)
    assert chosen(data, "--method", method) == closed


def test_gff_is_known_by_its_name_and_under_a_track_line_and_options_outweigh_it(chosen, named, advised):
    data, half_open, closed = table(GTF)
    assert chosen(f"track name=x\n{data}") == chosen(data, "--closed") == closed
    assert chosen(data, "--half-open") == half_open
    data, _, closed = table("{n},x,exon,{s},{e},.,+,.,ID={i}")
    assert chosen("", named("a.GTF", data)) == closed
    assert advised(data) == {"--format gff": closed}


def test_a_feature_of_gff_is_as_long_as_its_bases(command, chosen):
    data, every, _ = table(GFF3, loci=[("chr1", 1, 1), ("chr1", 2, 2), ("chr1", 2**63, 2**63)])
    assert chosen(data) == chosen(data, "--length", 1) == every
    assert "closed (GFF), length 11 bases" in command(table(GFF3)[0]).err


@pytest.mark.parametrize("fasta", ["##FASTA\n>7\nACGT\n", ">7 x\nACGT\n"])
def test_sequences_end_the_features_of_gff(command, chosen, fasta):
    data, _, closed = table(GFF3, "##gff-version 3")
    assert chosen(data.replace("c\n", "c\n###\n") + fasta) == closed
    assert "FASTA passed over" in command(data + fasta).err
    assert chosen(f"##gff-version 3\n{fasta}") == "##gff-version 3\n"


@pytest.mark.parametrize(
    ("start", "end", "options", "message"),
    [
        (0, 10, "", "line 2: '0' is no position: GFF has integers from 1"),
        (5, 4, "--method exact", "line 2: the end is before the start"),
        (5, 6, "", "line 2: the length is 2 bases, but on line 1 it is 11 bases"),
        (1, 11, "--time 2", "GFF has no times"),
    ],
)
def test_what_gff_forbids_is_refused(refusal, start, end, options, message):
    assert message in refusal(table(GFF3, loci=[LOCI[0], ("chr7", start, end)])[0], *options.split())

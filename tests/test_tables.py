import datetime
import io
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.errors import UserError
from trainer.tables import HeaderFit, OtherFormatError, Quotes, TableKind, parse_table


def header_fit(rows):
    return next((HeaderFit(1, len(row)) for row in rows if "Fruit" in row), None)


FRUIT = TableKind(limit_mb=1, most_rows=5, header_fit=header_fit, quotes=Quotes.STRICT)


def cells(data, sheet=None, **changes):
    data = data.encode() if isinstance(data, str) else data
    return parse_table(data, "fruit.csv", replace(FRUIT, **changes), sheet=sheet).rows


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("separator", ",;\t|")
def test_the_header_tells_the_separator_whatever_the_title_holds(separator):
    rows = cells(f"a, b, c; d; e\nFruit{separator}Cost\nfig{separator}2")
    assert rows[1:] == [["Fruit", "Cost"], ["fig", "2"]]


def test_without_a_header_the_separator_is_the_one_that_splits_most_rows():
    assert cells("fig;1,5,0\npear;2") == [["fig", "1,5,0"], ["pear", "2"]]


def test_a_declared_separator_is_obeyed_and_rows_keep_their_numbers():
    assert cells("sep=:\nfig:1,5") == [[], ["fig", "1,5"]]


def test_spaces_separate_only_where_nothing_else_gives_a_header():
    assert cells(" Fruit   Cost\nfig 2 ", spaces_separate=True) == [["Fruit", "Cost"], ["fig", "2"]]
    assert cells("Fruit,Cost\nred fig,2", spaces_separate=True)[1] == ["red fig", "2"]


def test_cells_lose_their_guards_and_their_mojibake():
    assert cells('\'=1,"=""007""", pÃªche, red\u00a0 fig ') == [["=1", "007", "pêche", "red fig"]]


def test_quotation_marks():
    closed = 'fig,"\npear,"'
    assert cells(closed) == cells(closed, quotes=Quotes.FORGIVING) == [["fig", "pear,"]]
    assert cells(closed, quotes=Quotes.BY_LINE) == [["fig", ""], ["pear", ""]]
    stray = 'fig\n"pear\nplum'
    assert cells(stray, quotes=Quotes.FORGIVING) == [["fig"], ["pear"], ["plum"]]
    with pytest.raises(UserError, match=r"Row 2 of fruit\.csv has a stray"):
        cells(stray)


def test_only_filled_rows_count_toward_the_limit():
    assert len(cells("fig\n" * 5 + ",\n" * 50)) == 5
    for data in ("fig\n" * 6, workbook(Sheet=[["fig"]] * 6)):
        with pytest.raises(UserError, match="more than 5 rows"):
            cells(data)


@pytest.mark.parametrize("data", [b"%PDF-1.4", b"\xd0\xcf\x11\xe0", b"PK\3\4 cut short", b" <HTML><table>"])
def test_other_formats_are_refused(data):
    with pytest.raises(OtherFormatError, match=r"save it as \.xlsx or CSV"):
        cells(data)


def test_a_workbooks_values_become_text():
    data = workbook(Sheet=[[3.0, 2.5, None, datetime.date(2026, 3, 1), "=A1", "a_x000D_b"]])
    assert cells(data) == [["3", "2.5", "", "#VALUE!", "", "a b"]]


def test_which_sheet_is_read():
    data = workbook(Cover=[["Made in May"]], Spring=[["Fruit"], ["fig"]], Autumn=[["Fruit"], ["pear"]])
    assert cells(data)[1] == ["fig"]
    assert cells(data, needs_no_header=bool) == [["Made in May"]]
    assert cells(data, sheet="autumn")[1] == ["pear"]
    with pytest.raises(UserError, match=r"several sheets .*\(Spring, Autumn\)"):
        cells(data, takes_open_sheet=False)
    with pytest.raises(UserError, match='no sheet "Winter"'):
        cells(data, sheet="Winter")


@given(st.binary(max_size=60) | st.text('Fruit,;"\n\r\t =sep', max_size=60), st.sampled_from(Quotes))
def test_any_bytes_give_cells_or_a_sentence(data, quotes):
    try:
        assert all("\n" not in cell for row in cells(data, quotes=quotes) for cell in row)
    except UserError as error:
        assert "fruit.csv" in str(error)

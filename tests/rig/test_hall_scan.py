import numpy as np
import openpyxl
import pytest

from trainer.errors import UserError
from trainer.rig.calibration.hall_scan import read_scan

PLACES, FIELD_T = [[-12.5, 0], [0, 2]], [0.0075, -0.0002]


def read(tmp_path, text, encoding="utf-8", **options):
    path = tmp_path / "scan.csv"
    path.write_bytes(text.encode(encoding))
    return read_scan(path, **options)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("x_mm,y_mm,Bz_mT\n-12.5,0,7.5\n0,2,-0.2\n", "utf-8"),
        ("sep=;\r\nX (mm);Y (mm);Bz (µT)\r\n-12,5;0;7.500,0\r\n0;2;-200\r\n;;\r\n", "cp1252"),
        ("Bz [G]\ty [cm]\tx [cm]\n75\t0\t\u22121.25\n-2\t0.2\t0\n", "utf-16"),
        (
            'Hall scan, position 2\n\nx in mm,y in mm,Bz m T\n"-12,5",0,"7,5"\n0,2,"(0,2)"\nMean,,3\n',
            "utf-8-sig",
        ),
        ("x,y,Bx,Bz\nm,m,T,T\n-1.25e-2,0,1,7.5E-3\n# paused\n0,0.002,1,-2e-4\n", "utf-8"),
        ("x,y,Bz_mT\nmm,mm,-\n-12.5,0,7.5\n0,2,-0.2\n", "utf-8"),
        ('x_mm,y_mm,Bz_mT,note\n-12.5,0,7.5,"\n0,2,-0.2,"\n', "utf-8"),
        ("x, y, field, in May\nx_mm;y_mm;Bz_mT\n-12,5;0;7,5\n0;2;-0,2\n", "utf-8"),
        ("x_mm  y_mm  hall_mV\n-12.5  0  375\nx_mm  y_mm  hall_mV\n0  2  -10\n", "utf-8"),
        ("x_mm,y_mm,B_mT\n-12.5 mm,0 mm,7.5 mT\n5,5,\n'0,2,-.2\n", "utf-8"),
    ],
)
def test_a_scan_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    scan = read(tmp_path, text, encoding)
    assert scan.places_mm == pytest.approx(np.array(PLACES))
    assert scan.field_t == pytest.approx(FIELD_T)


def test_a_scan_in_a_workbook_may_follow_a_cover_and_have_remarks_beside_it(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (["x_mm", "y_mm", "Bz_mT"], [-12.5, 0, 7.5, "again"], [], [0, 2, -0.2]):
        sheet.append(row)
    book.save(tmp_path / "scan.xlsx")
    scan = read_scan(tmp_path / "scan.xlsx")
    assert (scan.places_mm.tolist(), scan.lines) == (PLACES, [2, 4])
    assert scan.field_t == pytest.approx(FIELD_T)


def test_units_and_sensitivity_may_be_given(tmp_path):
    scan = read(tmp_path, "distance,voltage\n2,0.25\n", length_unit="cm", field_unit="V", sensitivity=2.5)
    assert (scan.places_mm.tolist(), scan.field_t[0]) == ([[20, 0]], pytest.approx(0.01))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no headings"),
        ("1,2,3\n", "no headings"),
        ("x_mm,y_mm,Bz_mT\n", "no readings"),
        ("x,y,Bz_mT\n1,2,3\n", '"x" names no unit; give --length-unit'),
        ("x in steps,Bz_mT\n1,3\n", "names no unit"),
        ("d_mm,B_mT,field_G\n1,2,3\n", "keep one"),
        ("d_mm,B_mT\n1,2\n#DIV/0!,3\n4,5\n", "line 3"),
        ("d_mm,B_mT\n1,nan\n", "line 2"),
        ("d_mm,B_mT\n1,2,5\n", "Line 2 .* more cells"),
        ("d_mm;B_mV\n1;2,512\n", "decimal comma or a thousands"),
        ("d_mm;B_mT\n1,5;2.5\n", '"2.5" on line 2'),
    ],
)
def test_a_doubtful_scan_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(UserError, match=cause):
        read(tmp_path, text)

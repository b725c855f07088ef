from pathlib import Path

import pytest

from cordwright.formats.name_list import read_names, rom_in_file_name, write_names
from cordwright.storage import FileError

NAMES = ["   :None", "pad:<a&b>", "", "=1+1"]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_make_no_difference(tmp_path, encoding, line_end):
    (tmp_path / "list").write_bytes((line_end.join(name.ljust(16) for name in NAMES) + line_end * 2).encode(encoding))
    assert read_names(tmp_path / "list") == NAMES


def test_an_exported_list_keeps_its_gaps(tmp_path):
    write_names(tmp_path / "list", {0: NAMES[0], 1: NAMES[1], 3: NAMES[3]})
    assert read_names(tmp_path / "list") == NAMES


def test_a_title_is_refused_rather_than_shifting_every_number(tmp_path):
    (tmp_path / "list").write_text("Instruments of the Composer ROM\n   :None\n")
    with pytest.raises(FileError, match="line 1"):
        read_names(tmp_path / "list")


def test_real_lists_have_their_roms_lengths(corpus):
    assert [len(read_names(corpus / "name-lists" / f"n_ins_{rom}.txt")) for rom in (4, 14)] == [1174, 1211]
    assert rom_in_file_name(Path("n_ins_14.txt")) == 14
